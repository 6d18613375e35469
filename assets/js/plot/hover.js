// Names the point under the pointer in a plot drawn by `live_painter.js`.

import { html } from "../lib/dom.js";
import * as format from "../lib/format.js";
import { typeset } from "./marks.js";

const REACH = 24;
const height = (y) => (Number.isInteger(y) ? format.quantity(y) : format.chance(y));
const rounded = (x) => +x.toPrecision(6);

// `numbers` are a trace's true values. If they do not pair up with its outline, they are bar tops.
function* pointsOf(trace, places) {
  const values = trace.numbers ?? trace;
  const drawn = places(values.x.length === trace.x.length ? trace : values);
  for (const [i, place] of drawn.entries()) {
    const isEmptyBar = (trace.fill || trace.type === "bar") && !values.y[i];
    const text = () => `${trace.name}: ${rounded(values.x[i])}, ${height(values.y[i])}`;
    if (place && !isEmptyBar) yield { place, text };
  }
}

function cellAt({ name, x, y, z }, places, pointer) {
  const closest = (centres, side) => {
    const distances = centres.map((place) => Math.abs(place[side] - pointer[side]));
    return distances.indexOf(Math.min(...distances));
  };
  const column = closest(places({ x, y: x.map(() => y[0]) }), 0);
  const row = closest(places({ x: y.map(() => x[0]), y }), 1);
  if (z[row]?.[column] == null) return null;
  const where = [x[column], y[row]].map(format.quantity).join(", ");
  return { place: pointer, text: () => `${name} at (${where}): ${height(z[row][column])}` };
}

function nearest(data, places, [x, y]) {
  const traces = data.filter((each) => each.hoverinfo !== "skip" && each.meta !== "decoration");
  const heat = traces.find((trace) => trace.z);
  let best = { distance: heat ? REACH / 3 : REACH };
  for (const trace of traces.filter((each) => !each.z)) {
    for (const point of pointsOf(trace, places)) {
      const distance = Math.hypot(point.place[0] - x, point.place[1] - y);
      if (distance <= best.distance) best = { ...point, distance };
    }
  }
  return best.place ? best : heat && cellAt(heat, places, [x, y]);
}

// Returns the label, for the caller to place just before the picture.
export function hoverLabel(picture, plot, places) {
  const label = html("span", { class: "tq-hover", hidden: "" });
  picture.onpointerleave = picture.onpointerdown = () => (label.hidden = true);
  picture.onpointermove = (event) => {
    const box = picture.getBoundingClientRect();
    const point = nearest(plot.data ?? [], places, [event.x - box.x, event.y - box.y]);
    label.hidden = !point;
    if (!point) return;
    const [x, y] = point.place;
    label.replaceChildren(...typeset(point.text(), (tag, part) => html(tag, {}, part)));
    const across = x > box.width / 2 ? `${x - 8}px - 100%` : `${x + 8}px`;
    const down = y > box.height / 2 ? `${y - 8}px - 100%` : `${y + 8}px`;
    label.style.translate = `calc(${across}) calc(${down})`;
  };
  return label;
}
