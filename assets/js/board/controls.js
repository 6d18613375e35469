// The board's sliders, switches and buttons. They report to `actions` and hold no state.

import { lastAngles } from "./frame.js";
import { button, html, setText } from "../lib/dom.js";
import * as format from "../lib/format.js";

const ANGLE_STEPS = 180;
const SLIDERS = {
  threshold: ["Threshold", "", "Solutions that score above it are marked."],
  rounds: ["Rounds", "p", "How often the phase step and the mixing step are applied."],
  beta: ["Beta", "β", "The mixer's angle. Moving it sets the angles by hand."],
  gamma: ["Gamma", "γ", "The separator's angle. Moving it sets the angles by hand."],
};

export function nearest(values, target) {
  return values.reduce(
    (best, value, i) => (Math.abs(value - target) < Math.abs(values[best] - target) ? i : best),
    0,
  );
}

function slider(key, name, actions) {
  const [title, symbol, help] = SLIDERS[name];
  const id = `${key}-${name}-slider`;
  const range = html("input", { type: "range", id, "aria-label": title, title: help });
  const box = html("input", {
    type: "number",
    step: "any",
    "aria-label": `Type ${symbol || "the cut-off"}`,
  });
  range.oninput = () => actions.slide(name, +range.value);
  range.onchange = actions.commit;
  range.onpointerdown = actions.hold;
  box.onchange = () => actions.type(name, box.valueAsNumber);
  const label = html("label", { for: id, title: help }, title, " ", html("i", {}, symbol));
  return { range, box, element: html("div", { class: "tq-slider" }, label, box, range) };
}

function toggle(text, help, onchange) {
  const input = html("input", {
    type: "checkbox",
    role: "switch",
    onchange: () => onchange(input.checked),
  });
  return Object.assign(html("label", { class: "tq-switch", title: help }, input, text), { input });
}

function angleModes({ hasRule }, { schedule }) {
  return {
    best: hasRule ? "The paper's rule" : "Best found",
    pi: "All π",
    all: "By hand, all rounds",
    ...(hasRule && { last: "By hand, last active round" }),
    ...(schedule.length && { schedule: "Schedule from Angles" }),
  };
}

export class Controls {
  constructor(key, actions) {
    this.sliders = Object.fromEntries(
      Object.keys(SLIDERS).map((name) => [name, slider(key, name, actions)]),
    );
    this.play = button("Play", "Run through the rounds.", actions.play, { class: "tq-primary" });
    this.best = button("Best threshold", "Go to the peak of the profile.", actions.goToBest);
    this.follow = toggle(
      "Follow the best",
      "Keep the threshold at the peak as rounds change.",
      actions.follow,
    );
    this.mode = html("select", {
      "aria-label": "Angle mode",
      onchange: () => actions.setMode(this.mode.value),
    });
    this.angles = html("label", { title: "Where the angles come from." }, "Angles ", this.mode);
    this.family = toggle(
      "Many p",
      "Show the profile for many round counts, as in Figure 1.",
      actions.showFamily,
    );
    this.pin = button("Pin", "Keep these curves, to compare after a change.", actions.pin);
    this.elements = [
      html(
        "div",
        { class: "tq-sliders" },
        ...Object.values(this.sliders).map((each) => each.element),
      ),
      html(
        "div",
        { class: "tq-row" },
        this.play,
        this.best,
        this.follow,
        this.angles,
        this.family,
        this.pin,
      ),
    ];
  }

  place(name, min, max, position, number, text) {
    const { range, box } = this.sliders[name];
    Object.assign(range, { min, max, value: position });
    range.setAttribute("aria-valuetext", text);
    if (document.activeElement !== box || box.dataset.shown !== number) box.value = number;
    box.dataset.shown = number;
  }

  show(data, settings, frame, { playing, pinned }) {
    const { thresholds } = data.tables;
    const hasThreshold = data.separator === "threshold";
    const threshold = settings.threshold ?? frame?.threshold ?? data.tables.mean;
    const shown = hasThreshold ? format.value(threshold) : "";
    this.place(
      "threshold",
      0,
      thresholds.length - 1,
      frame?.stop ?? nearest(thresholds, threshold),
      shown,
      shown,
    );
    const { rounds } = settings;
    this.place(
      "rounds",
      0,
      data.roundStops.length - 1,
      nearest(data.roundStops, rounds),
      `${rounds}`,
      `${rounds}`,
    );
    const byHand = settings.angles === "all" || settings.angles === "last";
    const [beta, gamma] =
      byHand || !frame ? [settings.beta, settings.gamma] : lastAngles(frame.runs);
    for (const [name, angle, reach] of [
      ["beta", beta, Math.PI],
      ["gamma", gamma, data.gammaReach],
    ]) {
      const position = Math.round((angle / reach) * ANGLE_STEPS);
      this.place(
        name,
        -ANGLE_STEPS,
        ANGLE_STEPS,
        position,
        `${+angle.toPrecision(4)}`,
        format.angle(angle),
      );
    }

    const modes = angleModes(data, settings);
    if (this.modes !== (this.modes = JSON.stringify(modes))) {
      this.mode.replaceChildren(
        ...Object.entries(modes).map(([value, text]) => html("option", { value }, text)),
      );
    }
    this.mode.value = settings.angles;
    this.follow.input.checked = settings.threshold === null;
    this.family.input.checked = settings.family;
    setText(this.play, playing ? "Pause" : "Play");
    setText(this.pin, pinned ? "Unpin" : "Pin");

    const offers = (name) => data.controls.includes(name);
    for (const name in this.sliders) this.sliders[name].element.hidden = !offers(name);
    for (const name of ["play", "angles", "pin"]) this[name].hidden = !offers(name);
    this.best.hidden = this.follow.hidden = !offers("best") || !hasThreshold;
    this.family.hidden = !offers("family") || !data.hasRule;
    const { range, box } = this.sliders.threshold;
    range.disabled = box.disabled = !hasThreshold;
    box.placeholder = hasThreshold ? "" : "not used";
  }
}

export function angleAt(position, reach) {
  return (position / ANGLE_STEPS) * reach;
}
