// The board's sliders, switches and buttons. They report to `actions` and hold no state.

import { button, html, setAll, setText } from "../lib/dom.js";
import * as format from "../lib/format.js";
import { PanelChooser } from "./chooser.js";
import { sliderAngles, wrapped } from "./schedule.js";
import { nearest, stopOf } from "./tables.js";

const ANGLE_STEPS = 360;
const SLIDERS = {
  threshold: ["Threshold", "", "Solutions that score better than this are marked."],
  rounds: ["Rounds", "p", "How often the phase step and the mixing step are applied."],
  round: ["Round shown", "", "The round whose two angles the sliders and the landscape vary."],
  beta: ["Beta", "β", "The mixing step's angle. Moving it sets the angles by hand."],
  gamma: ["Gamma", "γ", "The phase step's angle. Moving it sets the angles by hand."],
};
const BOXES = { threshold: "the cut-off", round: "the round shown" };

function slider(key, name, actions) {
  const [title, symbol, help] = SLIDERS[name];
  const id = `${key}-${name}-slider`;
  const range = html("input", { type: "range", id, "aria-label": title, title: help });
  const box = html("input", {
    type: "number",
    step: "any",
    "aria-label": `Type ${BOXES[name] ?? symbol}`,
  });
  range.oninput = () => actions.slide(name, +range.value);
  range.onchange = () => actions.commit();
  range.onpointerdown = actions.hold;
  box.onchange = () => actions.type(name, box.valueAsNumber);
  const index = html("sub");
  const label = html("label", { for: id, title: help }, title, " ", html("i", {}, symbol), index);
  return {
    range,
    box,
    label,
    index,
    element: html("div", { class: "tq-slider" }, label, box, range),
  };
}

function toggle(text, help, onchange, properties = { role: "switch" }) {
  const input = html("input", {
    type: "checkbox",
    ...properties,
    onchange: () => onchange(input.checked),
  });
  return Object.assign(html("label", { class: "tq-switch", title: help }, input, text), { input });
}

// Searches and typed rules need the server, except for the run that a saved page opens with.
function angleModes({ hasRule, ticket, settings: first }, { schedule }) {
  const offers = (mode) => ticket || first.angles === mode;
  return {
    ...((hasRule || offers("best")) && { best: hasRule ? "The paper's rule" : "Best found" }),
    pi: "All π",
    all: "By hand, all rounds",
    ...(hasRule && { last: "By hand, last round" }),
    ...(schedule.length && { schedule: "By hand, each round" }),
    ...(offers("rule") && { rule: "Your typed rule" }),
  };
}

// The menu's own link keeps the visitor's view, and loads no new page.
function pageLink(path, text) {
  function onclick(event) {
    const inMenu = document.querySelector(`a[data-testid*="NavLink"][href$="${path}"]`);
    if (!inMenu) return void (event.target.search = location.search);
    event.preventDefault();
    inMenu.click();
  }
  return html("a", { href: path, onclick }, text);
}

export class Controls {
  constructor(key, actions) {
    this.sliders = Object.fromEntries(
      Object.keys(SLIDERS).map((name) => [name, slider(key, name, actions)]),
    );
    this.sliders.round.box.placeholder = "all";
    this.play = button("Play", "Run through the rounds.", actions.play);
    const named = { role: "switch", "aria-label": "Best threshold" };
    this.best = toggle(
      "best",
      "Keep the threshold at the peak of the profile.",
      actions.follow,
      named,
    );
    this.mode = html("select", {
      "aria-label": "Angle mode",
      onchange: () => actions.setMode(this.mode.value),
    });
    this.angles = html("label", { title: "Where the angles come from." }, "Angles ", this.mode);
    const manyHelp = "Show the profile for many round counts, as in Figure 1.";
    this.family = toggle("Many p", manyHelp, (family) => actions.commit({ family }));
    this.pin = button("Pin", "Keep these curves, to compare after a change.", actions.pin);
    this.chooser = new PanelChooser((panels) => actions.commit({ panels }));
    this.lessons = pageLink("/learn", "start with the lessons");
    this.lab = pageLink("/rules", "Edit");
    this.intro = html("p", { class: "tq-intro" });
    this.row = html(
      "div",
      { class: "tq-row tq-top" },
      this.intro,
      this.angles,
      this.lab,
      this.pin,
      this.chooser.element,
    );
    this.bar = html(
      "div",
      { class: "tq-sliders" },
      ...Object.values(this.sliders).map((each) => each.element),
    );
  }

  // Once for each set of data: what is offered, and where it stands.
  arrange(data) {
    const offers = (name) => data.controls.includes(name);
    const has = { threshold: data.separator === "threshold", family: data.hasRule };
    const shows = (name, needs = name) => offers(name) && has[needs] !== false;
    for (const name in this.sliders) this.sliders[name].element.hidden = !shows(name);
    for (const name of ["play", "angles", "pin", "family"]) this[name].hidden = !shows(name);
    this.lab.hidden = !offers("angles") || !data.ticket || data.settings.angles !== "rule";
    this.best.hidden = !shows("best", "threshold");
    for (const [extra, name] of [
      [this.best, "threshold"],
      [this.play, "rounds"],
    ]) {
      if (extra.parentNode) continue;
      if (offers(name)) this.sliders[name].label.after(extra);
      else this.row.append(extra);
    }
    this.intro.hidden = this.chooser.element.hidden = Boolean(data.plots);
    // Without the opening line, a row of its own would be a waste.
    if (data.plots && this.row.parentNode !== this.bar) this.bar.append(this.row);
    const invitation = [
      "QAOA makes good solutions likelier. Drag a slider, or ",
      this.lessons,
      ".",
    ];
    this.intro.replaceChildren(...(data.heading ? [data.heading] : invitation));
    for (const group of [this.row, this.bar])
      group.hidden = [...group.children].every((each) => each.hidden);
  }

  #place(name, max, position, number, text = number) {
    const { range, box } = this.sliders[name];
    const min = name === "round" && position ? 1 : 0;
    setAll(range, { min, max, value: position, ariaValueText: text });
    if (document.activeElement !== box || box.shown !== number) setAll(box, { value: number });
    box.shown = number;
  }

  #placeAngles(data, settings, frame) {
    const angles = sliderAngles(data, settings, frame);
    for (const name of ["beta", "gamma"]) {
      const [low, high] = data.ranges[name];
      const share = (wrapped(angles[name], data.ranges[name]) - low) / (high - low);
      const number = `${+angles[name].toPrecision(4)}`;
      this.#place(
        name,
        ANGLE_STEPS,
        Math.round(share * ANGLE_STEPS),
        number,
        format.angle(angles[name]),
      );
      setText(this.sliders[name].index, settings.rounds > 1 ? `${angles.round ?? ""}` : "");
    }
    this.#place(
      "round",
      settings.rounds,
      angles.round ?? 0,
      `${angles.round ?? ""}`,
      `${angles.round ?? "all"}`,
    );
  }

  show(data, settings, frame, { isPlaying, names }) {
    const { thresholds, mean } = data.tables;
    const onScreen = frame?.threshold ?? frame?.thresholds?.at(-1);
    const isRuled = settings.angles === "rule" && data.rule.threshold;
    const threshold = (isRuled ? null : settings.threshold) ?? onScreen ?? mean;
    this.#place(
      "threshold",
      thresholds.length - 1,
      stopOf(data, threshold),
      format.value(threshold),
    );
    for (const name of ["threshold", "rounds"]) {
      const isIdle = settings.angles === "rule" && data.rule[name];
      const { element } = this.sliders[name];
      setAll(element, { title: isIdle ? "The rule sets this." : "" });
      for (const each of element.querySelectorAll("input, button")) each.disabled = isIdle;
    }
    const { rounds } = settings;
    this.#place(
      "rounds",
      data.roundStops.length - 1,
      nearest(data.roundStops, rounds),
      `${rounds}`,
    );
    this.#placeAngles(data, settings, frame);

    const modes = angleModes(data, settings);
    if (this.modes !== (this.modes = JSON.stringify(modes)))
      this.mode.replaceChildren(
        ...Object.entries(modes).map(([value, text]) => html("option", { value }, text)),
      );
    setAll(this.mode, { value: settings.angles });
    this.best.input.checked = settings.threshold === null && !isRuled;
    this.family.input.checked = settings.family;
    setText(this.play, isPlaying ? "Pause" : "Play");
    setText(this.pin, settings.pins.length ? "Unpin" : "Pin");
    this.chooser.show(data, settings, frame, names);
  }
}

export function angleAt(position, [low, high]) {
  return low + (position / ANGLE_STEPS) * (high - low);
}
