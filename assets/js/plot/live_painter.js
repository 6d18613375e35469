// Paints figures that follow the hand straight into SVG. It reads Plotly's figure format, but only
// lines, areas, bars, points, labels, stripes and one heat map, on given ranges. Plotly takes
// seconds to load and redraws four plots about ten times a second, which is too slow for them.

import { html, patch, svg } from "../lib/dom.js";
import { horizontalAxis, scale, tickLines, verticalAxis } from "./axes.js";
import { colourBar, heatMap, heatRange } from "./heat.js";
import { hoverLabel } from "./hover.js";
import { asArea, marks, merged, pen, typeset } from "./marks.js";

const isHeat = (trace) => trace.type === "heatmap";
const drawable = (trace) => (trace.type === "bar" ? { ...trace, ...asArea(trace) } : trace);

function swatch(trace) {
  const corners = trace.fill ? "0,4 24,4 24,16 0,16" : trace.line ? "0,10 24,10" : "12,10";
  const places = corners.split(" ").map((corner) => corner.split(","));
  const mode = trace.line ? "lines" : trace.mode.replace("text", "");
  const marker = { ...trace.marker, size: Math.min(trace.marker?.size, 18) };
  return svg("svg", { viewBox: "0 0 24 20" }, ...marks({ ...trace, mode, marker }, places));
}

function legendEntries(data) {
  const entry = (trace) =>
    html("span", {}, swatch(drawable(trace)), ...typeset(trace.name, (t, p) => html(t, {}, p)));
  const isListed = (trace) => trace.showlegend ?? trace.x.length;
  return data.filter((trace) => !isHeat(trace) && isListed(trace)).map(entry);
}

// The plot's own rectangle. With `scaleanchor`, a unit is equally long on both axes.
function plotBox({ xaxis, yaxis }, width, height, em, hasColourBar) {
  const box = {
    left: (yaxis.visible === false ? 0.3 : 4.2) * em,
    right: width - (hasColourBar ? 5.8 : 1.2) * em,
    top: em / 2,
    bottom: height - (xaxis.visible === false ? 0.3 : 1.65 + 1.15 * tickLines(xaxis)) * em,
  };
  if (!yaxis.scaleanchor) return box;
  const [wide, tall] = [xaxis, yaxis].map(({ range }) => range[1] - range[0]);
  const unit = Math.min((box.right - box.left) / wide, (box.bottom - box.top) / tall);
  const [x, y] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
  const [across, down] = [(unit * wide) / 2, (unit * tall) / 2];
  return { left: x - across, right: x + across, top: y - down, bottom: y + down };
}

function areaOf({ left, right, top, bottom }) {
  return { x: left, y: top, width: Math.max(right - left, 1), height: Math.max(bottom - top, 1) };
}

function stripe({ type, x0, x1, fillcolor, line }, box, across) {
  const [from, to] = [across(x0), across(x1)].map((x) =>
    Math.min(Math.max(x, box.left), box.right),
  );
  if (type === "line")
    return Math.abs(from - across(x0)) < 0.2
      ? svg("path", { d: `M${from},${box.top}V${box.bottom}`, ...pen(line) })
      : null;
  const sides = { left: Math.min(from, to), right: Math.max(from, to) };
  return from === to ? null : svg("rect", { ...areaOf({ ...box, ...sides }), fill: fillcolor });
}

function heatScale(trace, plot, em) {
  const box = { ...plot, left: plot.right + 0.7 * em, right: plot.right + 1.5 * em };
  const title = { text: trace.colorbar?.title?.text ?? trace.name };
  const axis = { ...trace.colorbar, title, range: heatRange(trace), showgrid: false };
  const up = scale(axis, box.bottom, box.top);
  return [colourBar(trace, areaOf(box)), ...verticalAxis(axis, box, up, em, 1)];
}

export class LivePainter {
  constructor(plot) {
    this.plot = plot;
    this.legend = html("div", { class: "tq-legend" });
    this.picture = svg("svg");
    const label = hoverLabel(this.picture, plot, (trace) => this.places(trace));
    plot.append(this.legend, label, this.picture);
  }

  draw(data, layout) {
    const { plot } = this;
    plot.style.fontSize = `${layout.font.size}px`;
    patch(this.legend, legendEntries(data));
    this.size = [plot.clientWidth, plot.clientHeight - this.legend.offsetHeight];
    this.paint(data, layout);
  }

  // At the size last measured, since measuring makes the browser lay out the page.
  paint(data, layout) {
    // Kept where Plotly keeps them, so that downloads work alike for both.
    Object.assign(this.plot, { data, layout });
    const [[width, height], em] = [this.size, layout.font.size];
    const heat = data.find((trace) => isHeat(trace) && trace.showscale !== false);
    const box = plotBox(layout, width, height, em, heat);
    const { xaxis, yaxis } = layout;
    const [across, up] = [scale(xaxis, box.left, box.right), scale(yaxis, box.bottom, box.top)];
    const area = areaOf(box);
    this.places = ({ x, y }) =>
      x.map((_, i) => (x[i] === null || y[i] === null ? null : [across(x[i]), up(y[i])]));
    this.marksOf = (trace) => {
      if (!isHeat(trace)) return marks(drawable(trace), this.places(drawable(trace)));
      return heatMap(trace, area, across, up);
    };
    this.scaleOf = (trace) => heatScale(trace, box, em);

    // An inner <svg> clips a trace to the plot.
    const clipping = { ...area, viewBox: Object.values(area).join(" ") };
    const groups = data.map((trace) =>
      trace.cliponaxis === false
        ? svg("g", {}, ...this.marksOf(trace))
        : svg("svg", clipping, ...this.marksOf(trace)),
    );
    this.picture.setAttribute("width", width);
    this.picture.setAttribute("height", Math.max(height, 0));
    const backdrop = [
      svg("g", {}, ...(layout.shapes ?? []).map((shape) => stripe(shape, box, across))),
      svg("g", {}, ...(xaxis.visible === false ? [] : horizontalAxis(xaxis, box, across, em))),
      svg("g", {}, ...(yaxis.visible === false ? [] : verticalAxis(yaxis, box, up, em))),
    ];
    const colours = svg("g", {}, ...(heat ? this.scaleOf(heat) : []));
    const frame = svg("rect", { ...area, class: "tq-frame", fill: "transparent" });
    patch(this.picture, [...backdrop, colours, ...groups, frame]);
    [this.heatScale, ...this.groups] = [...this.picture.children].slice(backdrop.length, -1);
  }

  move(changes) {
    for (const [index, points] of Object.entries(changes)) {
      const trace = (this.plot.data[index] = merged(this.plot.data[index], points));
      patch(this.groups[index], this.marksOf(trace));
      if (isHeat(trace) && trace.showscale !== false) patch(this.heatScale, this.scaleOf(trace));
    }
  }

  dispose() {}
}
