// The board's panels: which stand where, and moving only the traces that changed.

import { html } from "../lib/dom.js";
import { LivePainter } from "../plot/live_painter.js";
import { merged } from "../plot/marks.js";
import { Panel } from "../plot/panel.js";
import { amplitudesPicture, shotsPicture } from "./amplitudes.js";
import * as outcomes from "./outcomes.js";
import { rotationPicture } from "./rotation.js";

const PICTURES = {
  state: amplitudesPicture,
  shots: shotsPicture,
  rotation: rotationPicture,
  rounds: outcomes.roundsPicture,
  profile: outcomes.profilePicture,
  gamma: outcomes.gammaPicture,
  landscape: outcomes.landscapePicture,
  regions: outcomes.regionsPicture,
  chances: outcomes.chancesPicture,
};
const CLICKABLE = ["rounds", "profile", "gamma", "landscape", "regions"];
const PINNABLE = ["rounds", "profile", "gamma", "chances"];
const PIN_POINTS = 160;
// How many panels stand in each row, by their number.
const ROWS = [[], [1], [2], [2, 1], [2, 2], [2, 3], [3, 3], [2, 3, 2], [2, 3, 3]];
const ROW_WEIGHTS = { state: 1.6, rotation: 1.3, solution: 0.5 };

// What stands in a panel's place where that does not apply.
export function standIn(name, { hasRule, separator }, frame) {
  if (name === "profile" && separator === "standard") return "gamma";
  const needsRule = name === "rotation" || name === "regions";
  return needsRule && (!hasRule || frame?.thresholds) ? "landscape" : name;
}

// Short enough for a link.
function pinOf(name, { x, y }) {
  const stride = Math.ceil(x.length / PIN_POINTS);
  const offset = Math.max(Math.round(Math.log10(Math.abs(x[0] / (x.at(-1) - x[0]))) || 0), 0);
  const thinned = (values, digits) =>
    values.filter((_, i) => i % stride === 0).map((value) => +value.toPrecision(digits));
  return [
    name,
    thinned(x, x.every(Number.isInteger) ? 15 : 5 + Math.min(offset, 10)),
    thinned(y, 4),
  ];
}

function isSame(a, b) {
  if (a === b || !a || !b || typeof a !== "object") return a === b;
  if (Array.isArray(a)) return a.length === b.length && a.every((each, i) => isSame(each, b[i]));
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key], b[key]));
}

export class BoardPlots {
  constructor(onClick) {
    Object.assign(this, { onClick, panels: {}, drawn: {}, curves: {}, ranges: {}, names: [] });
    this.grid = html("div", { class: "tq-grid" });
    this.solution = html("div", { class: "tq-panel", "data-plot": "solution" });
  }

  panel(name) {
    if (!this.panels[name]) {
      const onClick = CLICKABLE.includes(name) && ((where) => this.onClick(name, where));
      this.panels[name] = new Panel(LivePainter, onClick);
      this.panels[name].element.dataset.plot = name;
    }
    return this.panels[name];
  }

  get pins() {
    const names = this.names.filter((name) => PINNABLE.includes(name) && this.curves[name]);
    return names.map((name) => pinOf(name, this.curves[name]));
  }

  arrange(names, isStacked) {
    if (`${names}` === `${this.names}`) return;
    this.names = names;
    const elements = names.map((name) =>
      name === "solution" ? this.solution : this.panel(name).element,
    );
    const weights = [];
    let first = 0;
    for (const count of isStacked ? names.map(() => 1) : ROWS[names.length]) {
      // The grid has 30 columns. The state takes more than its share, and the row below lines up.
      const spans = count === 2 && names[0] === "state" ? [18, 12] : Array(count).fill(30 / count);
      spans.forEach((span, i) => elements[first + i].style.setProperty("--span", span));
      weights.push(`minmax(0, ${ROW_WEIGHTS[names[first]] ?? 1}fr)`);
      first += count;
    }
    this.grid.style.setProperty("--rows", weights.join(" "));
    this.grid.style.setProperty("--row-count", weights.length);
    this.grid.replaceChildren(...elements);
  }

  // For one problem an axis only ever grows, so it cannot flip to and fro under the hand.
  #widened(name, [low, high], problem) {
    const old = this.ranges[name]?.problem === problem ? this.ranges[name].range : [low, high];
    this.ranges[name] = { problem, range: [Math.min(low, old[0]), Math.max(high, old[1])] };
    return this.ranges[name].range;
  }

  // `scene.look` changes whenever the theme or the presentation mode does.
  #drawOne(name, scene) {
    const { data, settings } = scene;
    const [panel, kind] = [this.panel(name), name === "state" && scene.counts ? "shots" : name];
    const figure = data.figures[kind];
    const [, x = [], y = []] = settings.pins.find((pin) => pin[0] === name) ?? [];
    const {
      traces,
      xaxis,
      yaxis,
      grows,
      isOutdated,
      title = figure.title,
    } = PICTURES[kind](scene, { x, y });
    if (grows) yaxis.range = this.#widened(name, yaxis.range, data.subject + data.pair);
    this.curves[name] = traces.curve;
    panel.element.classList.toggle("tq-outdated", Boolean(isOutdated));

    const filled = figure.data.map(
      (trace) => traces[trace.meta] && merged(trace, traces[trace.meta]),
    );
    const legend = filled.map((trace) => (trace?.x.length ? trace.name : ""));
    figure.text ??= JSON.stringify(figure);
    const layout = JSON.stringify([scene.look, title, legend, Object.keys({ ...xaxis })]);
    const previous = this.drawn[name];
    this.drawn[name] = { layout, figure: figure.text, traces, axes: { xaxis, yaxis } };
    if (previous?.layout === layout && previous.figure === figure.text) {
      const changes = figure.data.flatMap(({ meta }, i) =>
        isSame(traces[meta], previous.traces[meta]) ? [] : [[i, traces[meta]]],
      );
      if (isSame({ xaxis, yaxis }, previous.axes)) panel.move(Object.fromEntries(changes));
      else panel.rescale(Object.fromEntries(changes), { xaxis, yaxis });
    } else {
      const axes = {
        xaxis: { ...figure.layout.xaxis, ...xaxis },
        yaxis: { ...figure.layout.yaxis, ...yaxis },
      };
      const whole = { title, note: figure.note, layout: { ...figure.layout, ...axes } };
      panel.show(
        { ...whole, data: figure.data.map((trace, i) => filled[i] ?? trace) },
        scene.presenting,
      );
    }
    Object.assign(panel.figure, { subject: data.subject, settings: scene.describe(name) });
  }

  draw(scene) {
    for (const name of this.names) if (name !== "solution") this.#drawOne(name, scene);
  }

  // Until there is a first frame.
  wait({ figures }, message) {
    this.drawn = {};
    for (const name of this.names.filter((each) => figures[each]))
      this.panel(name).show({ title: figures[name].title, message });
  }

  dispose() {
    Object.values(this.panels).forEach((panel) => panel.dispose());
  }
}
