// A graph as SVG elements, with a solution's vertices filled and its counted edges strong.

import { svg } from "../lib/dom.js";
import * as format from "../lib/format.js";

// Small enough that vertices on a circle do not overlap.
export function vertexRadius(count) {
  return Math.max(4, Math.min(24, 130 / Math.sqrt(count), 850 / count));
}

export function shortened(label, limit) {
  return [...label].length > limit ? `${[...label].slice(0, limit - 1).join("")}…` : label;
}

export function drawGraph({ labels, positions, edges }, { chosen, countedEnds, radius, labelled }) {
  const inside = new Set(chosen);
  const showWeights = labelled && edges.length <= 60;
  const edgeElements = edges.map(([i, j, weight], index) => {
    const [[x1, y1], [x2, y2]] = [positions[i], positions[j]];
    const counted = inside.size > 0 && countedEnds.includes(inside.has(i) + inside.has(j));
    return svg(
      "g",
      { class: counted ? "tq-edge tq-counted" : "tq-edge", "data-edge": index },
      svg("line", { x1, y1, x2, y2 }),
      showWeights &&
        weight !== 1 &&
        svg("text", { x: (x1 + x2) / 2, y: (y1 + y2) / 2 }, format.quantity(weight)),
    );
  });
  const vertexElements = labels.map((label, index) => {
    const short = shortened(label, 12);
    const fits = label.length <= 2 && radius >= 15;
    return svg(
      "g",
      {
        class: inside.has(index) ? "tq-vertex tq-chosen" : "tq-vertex",
        transform: `translate(${positions[index]})`,
        "data-vertex": index,
      },
      svg("title", {}, label),
      svg("circle", { r: radius }),
      labelled &&
        labels.length <= 100 &&
        svg("text", { class: fits ? "tq-inside" : "", y: fits ? 0 : radius + 13 }, short),
    );
  });
  return { edgeElements, vertexElements };
}
