// A graph with one solution marked.

import { html, svg } from "../lib/dom.js";
import { drawGraph, vertexRadius } from "./drawing.js";

export function create(root) {
  function update(data) {
    const radius = vertexRadius(data.labels.length) * 1.3;
    const { edgeElements, vertexElements } = drawGraph(data, { ...data, radius });
    const name = `The graph, with ${data.chosen.length} of ${data.labels.length} vertices chosen`;
    const properties = { viewBox: `0 0 ${data.size.join(" ")}`, role: "img", "aria-label": name };
    const picture = svg(
      "svg",
      { ...properties, class: "tq-graph tq-best" },
      ...edgeElements,
      ...vertexElements,
    );
    picture.style.setProperty("--label-size", `${1.25 * radius}px`);
    picture.classList.toggle("tq-crowded", data.edges.length > 150);
    const thinned = data.edges.length < data.edgeCount;
    root.replaceChildren(
      picture,
      ...(thinned ? [html("small", {}, "A sample of the edges is drawn.")] : []),
    );
  }
  return { update };
}
