// The x and y of a trace.

export const NOTHING = { x: [], y: [] };
export const point = (x, y) => ({ x: [x], y: [y] });

// A place of null lifts the pen.
export function traceOf(places) {
  const [x, y] = [0, 1].map((side) => places.map((place) => place?.[side] ?? null));
  return { x, y };
}
