// Paints figures that follow the hand straight into SVG. It reads Plotly's figure format, but only
// lines, areas, bars, points, labels and stripes on given ranges. Plotly takes seconds to load and
// redraws four plots about ten times a second, which is too slow for them.

import { html, svg } from "../lib/dom.js";
import * as format from "../lib/format.js";
import { hoverLabel } from "./hover.js";

const DASHES = { dash: [4, 3], dot: [1.2, 1.6] };
const SYMBOLS = {
  star: "M0-1.3L.35-.47 1.24-.41.53.18.76 1.06 0 .59-.76 1.06-.53.18-1.24-.41-.35-.47Z",
  "triangle-up": "M0-1L1 .7-1 .7Z",
};

function scale({ type, range: [start, end] }, from, to) {
  const position = type === "log" ? Math.log10 : (value) => value;
  return (value) => +(from + ((to - from) * (position(value) - start)) / (end - start)).toFixed(1);
}

function ticks({ range: [start, end], tickvals, ticktext, dtick }, most) {
  if (tickvals) return tickvals.map((value, i) => [value, ticktext?.[i] ?? format.quantity(value)]);
  const rough = (end - start) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = dtick ?? power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(start / step);
  const values = Array.from(
    { length: Math.floor(end / step) - first + 1 },
    (_, i) => (first + i) * step,
  );
  return values.map((value) => [value, format.value(value).replace("-", "−")]);
}

function withItalics(text, italic) {
  return text.split(/<\/?i>/).map((part, i) => (i % 2 ? italic(part) : part));
}

function marker({ symbol, size, color }, place) {
  const transform = `translate(${place}) scale(${size / 2})`;
  if (SYMBOLS[symbol]) return svg("path", { d: SYMBOLS[symbol], fill: color, transform });
  const paint = symbol.endsWith("open")
    ? { fill: "none", stroke: color, "stroke-width": 0.28 }
    : { fill: color };
  return svg("circle", { r: 1, transform, ...paint });
}

function pen({ color, width, dash }) {
  const dashes = DASHES[dash]?.map((n) => n * width);
  return { fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dashes };
}

// Bars become one filled outline. Each hangs on a stem of no width, so that `base` can lift it.
function asArea({ x, y, base = y.map(() => 0), width, marker }) {
  return {
    mode: "none",
    fill: "toself",
    fillcolor: marker.color,
    x: x.flatMap((centre) => [-1, -1, 1, 1, -1, -1].map((side) => centre + (side * width) / 2)),
    y: base.flatMap((floor, i) => [0, floor, floor, floor + y[i], floor + y[i], 0]),
  };
}

function shapes(trace, places) {
  const d = places.length ? `M${places.join("L")}` : "";
  const parts = trace.fill ? [svg("path", { d, fill: trace.fillcolor })] : [];
  if (trace.mode.includes("lines")) parts.push(svg("path", { d, ...pen(trace.line) }));
  if (trace.mode === "markers") parts.push(...places.map((place) => marker(trace.marker, place)));
  if (trace.mode.includes("text")) {
    const anchor = trace.textposition.endsWith("left") ? "end" : "middle";
    const label = ([x, y], i) =>
      svg("text", { x, y, dy: "-0.65em", "text-anchor": anchor }, `${trace.text[i]}`);
    parts.push(...places.flatMap((place, i) => (trace.text[i] ? [label(place, i)] : [])));
  }
  return parts;
}

function legend(data) {
  const entries = data.filter((trace) => trace.showlegend !== false && trace.x.length);
  return html(
    "div",
    { class: "tq-legend" },
    ...entries.map((trace) => {
      const sample = trace.fill
        ? [
            [0, 4],
            [24, 4],
            [24, 16],
            [0, 16],
          ]
        : trace.marker
          ? [[12, 10]]
          : [
              [0, 10],
              [24, 10],
            ];
      const swatch = svg("svg", { viewBox: "0 0 24 20" }, ...shapes(trace, sample));
      return html("span", {}, swatch, ...withItalics(trace.name, (part) => html("i", {}, part)));
    }),
  );
}

function axes({ xaxis, yaxis }, box, across, up, em) {
  const text = (content, properties) =>
    svg(
      "text",
      properties,
      ...withItalics(content, (part) => svg("tspan", { "font-style": "italic" }, part)),
    );
  const [middleX, middleY] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
  const parts = [
    text(xaxis.title.text, { x: middleX, y: box.bottom + 2.4 * em, "text-anchor": "middle" }),
    text(yaxis.title.text, {
      transform: `translate(${0.9 * em},${middleY}) rotate(-90)`,
      "text-anchor": "middle",
    }),
  ];
  let taken = -Infinity;
  for (const [value, label] of ticks(xaxis, (box.right - box.left) / (4 * em))) {
    const [x, half] = [across(value), 0.27 * em * label.length];
    if (x - half < taken || x < box.left - 0.1 || x > box.right + 0.1) continue;
    taken = x + half + em / 3;
    if (xaxis.showgrid !== false)
      parts.push(svg("path", { class: "tq-rule", d: `M${x},${box.top}V${box.bottom}` }));
    parts.push(text(label, { x, y: box.bottom + 1.15 * em, "text-anchor": "middle" }));
  }
  for (const [value, label] of ticks(yaxis, Math.max((box.bottom - box.top) / (1.7 * em), 3))) {
    const y = up(value);
    if (y < box.top - 0.1 || y > box.bottom + 0.1) continue;
    parts.push(svg("path", { class: "tq-rule", d: `M${box.left},${y}H${box.right}` }));
    parts.push(text(label, { x: box.left - em / 3, y, dy: "0.35em", "text-anchor": "end" }));
  }
  return parts;
}

export class LivePainter {
  constructor(plot) {
    this.plot = plot;
  }

  draw(data, layout) {
    const { plot } = this;
    // Kept where Plotly keeps them, so that downloads work alike for both.
    Object.assign(plot, { data, layout });
    plot.style.fontSize = `${layout.font.size}px`;
    const drawn = data.map((each) => (each.type === "bar" ? { ...each, ...asArea(each) } : each));
    plot.replaceChildren(legend(drawn));
    const [width, height] = [plot.clientWidth, plot.clientHeight - plot.firstChild.offsetHeight];
    const em = layout.font.size;
    const box = { left: 4.2 * em, right: width - 1.5 * em, top: em / 2, bottom: height - 2.8 * em };
    const [across, up] = [
      scale(layout.xaxis, box.left, box.right),
      scale(layout.yaxis, box.bottom, box.top),
    ];
    this.places = ({ x, y }) => x.map((_, i) => [across(x[i]), up(y[i])]);

    const area = {
      x: box.left,
      y: box.top,
      width: Math.max(box.right - box.left, 1),
      height: Math.max(box.bottom - box.top, 1),
    };
    const isInside = ({ x0 }) => across(x0) >= box.left - 0.1 && across(x0) <= box.right;
    const stripes = (layout.shapes ?? [])
      .filter(isInside)
      .map(({ type, x0, x1, fillcolor, line }) =>
        type === "line"
          ? svg("path", { d: `M${across(x0)},${box.top}V${box.bottom}`, ...pen(line) })
          : svg("rect", {
              ...area,
              x: across(x0),
              width: across(x1) - across(x0),
              fill: fillcolor,
            }),
      );
    // An inner <svg> clips lines to the plot. Points and labels may overhang it.
    const clipping = { ...area, viewBox: Object.values(area).join(" ") };
    this.groups = drawn.map((trace) =>
      svg(
        trace.marker || trace.text ? "g" : "svg",
        trace.marker || trace.text ? {} : clipping,
        ...shapes(trace, this.places(trace)),
      ),
    );
    const frame = svg("rect", { ...area, class: "tq-frame", fill: "transparent" });
    const picture = svg(
      "svg",
      { width, height: Math.max(height, 0) },
      ...stripes,
      ...axes(layout, box, across, up, em),
      ...this.groups,
      frame,
    );
    plot.append(hoverLabel(picture, data, this.places), picture);
  }

  move(changes) {
    for (const [index, points] of Object.entries(changes)) {
      const trace = Object.assign(this.plot.data[index], points);
      this.groups[index].replaceChildren(...shapes(trace, this.places(trace)));
    }
  }

  dispose() {}
}
