// Names the point under the pointer in a plot drawn by `live_painter.js`.

import { html } from "../lib/dom.js";
import * as format from "../lib/format.js";

const REACH = 24;

// `numbers` are a trace's true values. If they do not pair up with its outline, they are bar tops.
function* pointsOf(trace, places) {
  const values = trace.numbers ?? trace;
  const drawn = places(values.x.length === trace.x.length ? trace : values);
  for (const [i, place] of drawn.entries()) {
    const isEmptyBar = (trace.fill || trace.type === "bar") && !values.y[i];
    if (!isEmptyBar) yield { place, name: trace.name, x: values.x[i], y: values.y[i] };
  }
}

function nearest(data, places, x, y) {
  let best = { distance: REACH };
  for (const trace of data) {
    if (trace.hoverinfo === "skip" || trace.meta === "decoration") continue;
    for (const point of pointsOf(trace, places)) {
      const distance = Math.hypot(point.place[0] - x, point.place[1] - y);
      if (distance <= best.distance) best = { ...point, distance };
    }
  }
  return best.place && best;
}

// Returns the label, for the caller to place just before the picture.
export function hoverLabel(picture, data, places) {
  const label = html("span", { class: "tq-hover", hidden: "" });
  picture.onpointerleave = picture.onpointerdown = () => (label.hidden = true);
  picture.onpointermove = (event) => {
    const box = picture.getBoundingClientRect();
    const point = nearest(data, places, event.x - box.x, event.y - box.y);
    label.hidden = !point;
    if (!point) return;
    const [x, y] = point.place;
    const height = Number.isInteger(point.y) ? format.quantity(point.y) : format.chance(point.y);
    label.textContent = `${point.name}: ${+point.x.toPrecision(6)}, ${height}`;
    const across = x > box.width / 2 ? `${x - 8}px - 100%` : `${x + 8}px`;
    const down = y > box.height / 2 ? `${y - 8}px - 100%` : `${y + 8}px`;
    label.style.translate = `calc(${across}) calc(${down})`;
  };
  return label;
}
