// Puts a frame into the figures from `figures/board.py`, moving only the traces that changed.

import { bestStop, ratioOf, roundLimit, sampledRounds } from "./frame.js";
import { smallestShare } from "./grover.js";
import { LivePainter } from "../plot/live_painter.js";
import { Panel } from "../plot/panel.js";

const NOTHING = { x: [], y: [] };
const point = (x, y) => ({ x: [x], y: [y] });
const depth = (share) => -Math.log10(share);

function ratios(tables, { x, y, margin }) {
  const shifted = (sign) => y.map((value, i) => ratioOf(tables, value + sign * (margin?.[i] ?? 0)));
  const band = { x: [...x, ...x.toReversed()], y: [...shifted(1), ...shifted(-1).reverse()] };
  return { curve: { x, y: shifted(0) }, band: margin ? band : NOTHING };
}

// In coarse steps, so that the axis seldom has to move under the hand.
function ratioRange(tables, ...curves) {
  const floor = ratioOf(tables, tables.mean);
  const step = (1 - floor || 0.1) / 3;
  const lowest = Math.min(floor, ...curves.flatMap((curve) => curve.y));
  const below = Math.ceil((floor - lowest) / step - 0.4);
  return [floor - (below + 0.4) * step, 1 + 0.35 * step];
}

function roundsPicture(data, settings, frame, pinned) {
  const { tables } = data;
  const limit = roundLimit(data, settings.rounds);
  const traces = { ...ratios(tables, frame.byRounds), pinned };
  traces.point = point(settings.rounds, ratioOf(tables, frame.expectation));
  if (data.figures.rounds.data.some((trace) => trace.meta === "best")) {
    const x = sampledRounds(limit);
    data.bestCurves ??= {};
    traces.best = data.bestCurves[limit] ??= {
      x,
      y: x.map((rounds) => ratioOf(tables, bestStop(tables, rounds).expectation)),
    };
  }
  const ticks = [1, 4, 16, 64, 256, 1024, 4096, 16384];
  const xaxis =
    limit > 128
      ? { type: "log", range: [-0.05, Math.log10(limit) + 0.12], tickvals: ticks, tickformat: ",d" }
      : { type: "linear", range: [1 - limit / 40, limit * 1.02], tick0: 0, dtick: limit / 8 };
  return { traces, xaxis, yaxis: { range: ratioRange(tables, traces.curve, pinned) } };
}

function profilePicture({ tables }, settings, frame, pinned) {
  const { sweep } = frame;
  const top = sweep.y.indexOf(Math.max(...sweep.y));
  const [x, y] = sweep.peak ?? [sweep.x[top], sweep.y[top]];
  const here = frame.threshold === null ? frame.runs.at(-1)[1] : tables.thresholds[frame.stop];
  const traces = { ...ratios(tables, sweep), pinned, peak: point(x, ratioOf(tables, y)) };
  traces.point = point(here ?? frame.threshold, ratioOf(tables, frame.expectation));
  return { traces, yaxis: { range: ratioRange(tables, traces.curve, pinned) } };
}

function regionsPicture({ figures }, settings, frame) {
  const { xaxis, yaxis } = figures.regions.layout;
  const [bottom, top] = yaxis.range.map((power) => 10 ** power);
  const edge = depth(smallestShare(settings.rounds));
  const reach = { x: [0, edge, edge, 0], y: [bottom, bottom, top, top] };
  reach.numbers = point(1 - smallestShare(settings.rounds), settings.rounds);
  const here = frame.share ? point(depth(frame.share), frame.needed) : point(xaxis.range[1], top);
  here.numbers = frame.share ? point(frame.r, frame.needed) : NOTHING;
  return { traces: { reach, point: here } };
}

function outline({ centres, width }, heights, share) {
  const shown = centres.map((_, bar) => bar).filter((bar) => heights[bar] > 1e-5);
  const half = (share * width) / 2;
  return {
    x: shown.flatMap((bar) => [-half, -half, half, half].map((side) => centres[bar] + side)),
    y: shown.flatMap((bar) => [0, heights[bar], heights[bar], 0]),
    numbers: { x: centres, y: heights },
  };
}

function chancesPicture({ tables }, settings, frame, pinned) {
  const { bars } = tables;
  const tallest = Math.max(...frame.after, ...bars.shares, ...pinned.y);
  const limits = bars.centres.length > 40 ? [0.25, 0.5] : [0.5];
  const top = 1.05 * (limits.find((limit) => tallest <= limit) ?? 1);
  const after = outline(bars, frame.after, 0.55);
  const traces = { before: outline(bars, bars.shares, 0.9), after, curve: after, pinned };
  traces.point = point(frame.expectation, 0);
  if (frame.threshold !== null) {
    // Between the last unmarked bar and the first marked one, where there is such a gap.
    const onBar =
      bars.centres.includes(frame.threshold) && tables.thresholds.length <= bars.centres.length + 1;
    const x = frame.threshold + (onBar ? bars.width / 2 : 0);
    traces.threshold = { x: [x, x], y: [0, 1.05], numbers: point(frame.threshold, null) };
  }
  return { traces, yaxis: { range: [0, top] } };
}

const PICTURES = {
  rounds: roundsPicture,
  profile: profilePicture,
  regions: regionsPicture,
  chances: chancesPicture,
};

export class BoardPlots {
  constructor(grid, onClick) {
    Object.assign(this, { grid, onClick, panels: {}, drawn: {}, curves: {}, ranges: {} });
  }

  panel(name) {
    if (!this.panels[name]) {
      this.panels[name] = new Panel(LivePainter, (where) => this.onClick(name, where));
      this.panels[name].element.dataset.plot = name;
      this.grid.append(this.panels[name].element);
    }
    return this.panels[name];
  }

  // For one spectrum an axis only ever grows, so it cannot flip to and fro under the hand.
  widened(name, [low, high], spectrum) {
    const old = this.ranges[name]?.spectrum === spectrum ? this.ranges[name].range : [low, high];
    this.ranges[name] = { spectrum, range: [Math.min(low, old[0]), Math.max(high, old[1])] };
    return this.ranges[name].range;
  }

  // `look` changes whenever the theme or the presentation mode does.
  draw(data, settings, frame, pins, presenting, look) {
    const names = Object.keys(data.figures);
    const panels = names.map((name) => this.panel(name));
    names.forEach((name, index) => {
      const figure = data.figures[name];
      if (figure.message || !frame) {
        this.drawn[name] = null;
        return panels[index].show({
          title: figure.title,
          message: figure.message ?? "No result yet.",
        });
      }
      const pinned = pins?.[figure.title] ?? NOTHING;
      const { traces, xaxis, yaxis } = PICTURES[name](data, settings, frame, pinned);
      if (yaxis)
        yaxis.range = this.widened(
          name,
          yaxis.range,
          data.provenance + data.tables.mean + data.separator,
        );
      this.curves[figure.title] = traces.curve;
      data.figureTexts ??= {};
      data.figureTexts[name] ??= JSON.stringify(figure);
      const filled = figure.data.map((trace) => traces[trace.meta]);
      const texts = filled.map((trace) => JSON.stringify(trace));
      const layout = [look, JSON.stringify([xaxis, yaxis, pinned]), data.figureTexts[name]].join();
      const previous = this.drawn[name];
      this.drawn[name] = { layout, texts };
      if (previous?.layout === layout) {
        const changed = [...filled.entries()].filter(([i]) => texts[i] !== previous.texts[i]);
        return panels[index].move(Object.fromEntries(changed));
      }
      return panels[index].show(
        {
          ...figure,
          data: figure.data.map((trace, i) => ({ ...trace, ...filled[i] })),
          layout: {
            ...figure.layout,
            xaxis: { ...figure.layout.xaxis, ...xaxis },
            yaxis: { ...figure.layout.yaxis, ...yaxis },
          },
        },
        presenting,
      );
    });
  }

  dispose() {
    Object.values(this.panels).forEach((panel) => panel.dispose());
  }
}
