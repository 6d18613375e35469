// Edits of a drawing, as functions from one drawing to the next.

export const EMPTY = { labels: [], positions: [], edges: [] };

export function freeLabel(labels) {
  const taken = new Set(labels);
  let number = taken.has("1") && !taken.has("0") ? 1 : 0;
  while (taken.has(`${number}`)) number++;
  return `${number}`;
}

export function addVertex(drawing, position) {
  return {
    ...drawing,
    labels: [...drawing.labels, freeLabel(drawing.labels)],
    positions: [...drawing.positions, position],
  };
}

export function findEdge({ edges }, u, v) {
  return edges.findIndex(([i, j]) => i === Math.min(u, v) && j === Math.max(u, v));
}

// Sorted as Python sorts them, so that its echo of a drawing is recognised.
export function addEdge(drawing, u, v) {
  const edges = [...drawing.edges, [Math.min(u, v), Math.max(u, v), 1]];
  return { ...drawing, edges: edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]) };
}

export function removeEdge(drawing, edge) {
  return { ...drawing, edges: drawing.edges.toSpliced(edge, 1) };
}

export function removeVertex(drawing, vertex) {
  const { labels, positions, edges } = drawing;
  const shifted = (v) => v - (v > vertex);
  const kept = edges.filter(([i, j]) => i !== vertex && j !== vertex);
  return {
    ...drawing,
    labels: labels.toSpliced(vertex, 1),
    positions: positions.toSpliced(vertex, 1),
    edges: kept.map(([i, j, weight]) => [shifted(i), shifted(j), weight]),
  };
}

export function moveVertex(drawing, vertex, position) {
  return { ...drawing, positions: drawing.positions.with(vertex, position) };
}

export function rename(drawing, vertex, label) {
  return { ...drawing, labels: drawing.labels.with(vertex, label) };
}

export function setWeight(drawing, edge, weight) {
  return { ...drawing, edges: drawing.edges.with(edge, drawing.edges[edge].with(2, weight)) };
}

// The spot on a coarse grid that is farthest from every vertex.
export function freeSpot({ positions }, [width, height]) {
  const spots = Array.from({ length: 63 }, (_, i) => [
    Math.round((width * ((i % 9) + 1)) / 10),
    Math.round((height * (Math.floor(i / 9) + 1)) / 8),
  ]);
  const room = ([x, y]) => Math.min(...positions.map((p) => Math.hypot(p[0] - x, p[1] - y)));
  return spots.reduce((best, spot) => (room(spot) > room(best) ? spot : best), spots[31]);
}
