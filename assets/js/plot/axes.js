// Scales, ticks and the titles of axes, for `live_painter.js`.

import { svg } from "../lib/dom.js";
import * as format from "../lib/format.js";
import { typeset } from "./marks.js";

export function scale({ type, range: [start, end] }, from, to) {
  const position = type === "log" ? Math.log10 : (value) => value;
  return (value) =>
    Math.round(10 * (from + ((to - from) * (position(value) - start)) / (end - start))) / 10;
}

function ticks({ range, tickvals, ticktext, dtick, type }, most) {
  if (tickvals) return tickvals.map((value, i) => [value, ticktext?.[i] ?? format.quantity(value)]);
  const [start, end] = [Math.min(...range), Math.max(...range)];
  const rough = Math.max((end - start) / Math.max(most, 1), type === "log" ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = dtick ?? power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(start / step);
  const length = Math.min(Math.floor(end / step) - first + 1, 200);
  return Array.from({ length }, (_, i) => (first + i) * step).map((value) =>
    type === "log"
      ? [10 ** value, format.quantity(10 ** value)]
      : [value, format.tick(value, step)],
  );
}

const text = (content, properties) => svg("text", properties, ...typeset(content));
const rule = (d) => svg("path", { class: "tq-rule", d });

// A tick label may have several lines, parted by <br>.
export function tickLines({ ticktext }) {
  return ticktext?.length ? `${ticktext[0]}`.split("<br>").length : 1;
}

export function horizontalAxis(axis, box, across, em) {
  const under = (lines) => ({ y: box.bottom + 1.15 * em * lines, "text-anchor": "middle" });
  const x = (box.left + box.right) / 2;
  const parts = [text(axis.title.text, { x, ...under(tickLines(axis) + 1.1) })];
  let taken = -Infinity;
  const labels = ticks(axis, (box.right - box.left) / (4 * em))
    .map(([value, label]) => [across(value), `${label}`.split("<br>")])
    .sort((a, b) => a[0] - b[0]);
  const widthOf = (lines) => 0.5 * em * Math.max(...lines.map((line) => line.length));
  // Labels of several lines name their bars, so they shrink rather than give way.
  const room = (box.right - box.left) / labels.length - em / 4;
  const shrink = tickLines(axis) > 1 ? Math.min(Math.max(room / widthOf(labels[0][1]), 0.6), 1) : 1;
  const size = { "font-size": shrink < 1 && shrink * em };
  for (const [x, lines] of labels) {
    const half = (shrink * widthOf(lines)) / 2;
    if (x - half < taken || x < box.left - 0.1 || x > box.right + 0.1) continue;
    taken = x + half + em / (lines.length > 1 ? 5 : 2);
    if (axis.showgrid !== false) parts.push(rule(`M${x},${box.top}V${box.bottom}`));
    parts.push(...lines.map((line, i) => text(line, { x, ...under(i + 1), ...size })));
  }
  return parts;
}

// `side` is −1 for the left of the box and 1 for the right.
export function verticalAxis(axis, box, up, em, side = -1) {
  const [edge, anchor] = side < 0 ? [box.left, "end"] : [box.right, "start"];
  const place = `${edge + side * 3.6 * em + 0.3 * em},${(box.top + box.bottom) / 2}`;
  const turned = { transform: `translate(${place}) rotate(-90)`, "text-anchor": "middle" };
  const parts = [text(axis.title.text, turned)];
  for (const [value, label] of ticks(
    axis,
    Math.min(Math.max((box.bottom - box.top) / (1.7 * em), 3), 9),
  )) {
    const y = up(value);
    if (y < box.top - 0.1 || y > box.bottom + 0.1) continue;
    if (axis.showgrid !== false) parts.push(rule(`M${box.left},${y}H${box.right}`));
    parts.push(text(label, { x: edge + (side * em) / 3, y, dy: "0.35em", "text-anchor": anchor }));
  }
  return parts;
}
