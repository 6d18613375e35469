// Turns mouse, touch and keyboard input on the canvas into calls on the editor.

import { svg } from "../lib/dom.js";
import { vertexRadius } from "./drawing.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_STEP = 20;

function distanceToSegment([x, y], [x1, y1], [x2, y2]) {
  const along =
    ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - x1 - share * (x2 - x1), y - y1 - share * (y2 - y1));
}

function closest(distances, reach) {
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least <= reach ? distances.indexOf(least) : null;
}

export function listenToGestures(surface, editor) {
  let press = null;

  const clamped = (position) =>
    position.map((v, axis) => Math.round(Math.min(Math.max(v, 20), editor.size()[axis] - 20)));

  function locate(event) {
    const matrix = surface.getScreenCTM();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix.inverse());
    const { positions, edges } = editor.drawing();
    // A finger needs more room than a mouse pointer.
    const slack = (event.pointerType === "touch" ? 12 : 5) / matrix.a;
    const gaps = positions.map((p) => Math.hypot(p[0] - x, p[1] - y));
    const vertex = closest(gaps, vertexRadius(positions.length) + slack);
    const edge = closest(
      edges.map(([i, j]) => distanceToSegment([x, y], positions[i], positions[j])),
      slack,
    );
    return { position: clamped([x, y]), vertex, edge: vertex === null ? edge : null };
  }

  surface.onpointerdown = (event) => {
    if (event.button) return;
    press = { ...locate(event), event, moves: editor.tool() === "move" || event.shiftKey };
    surface.setPointerCapture(event.pointerId);
  };

  surface.onpointermove = (event) => {
    if (!press) return;
    press.dragged ||= Math.hypot(event.x - press.event.x, event.y - press.event.y) > 5;
    if (!press.dragged || press.vertex === null) return;
    const [x2, y2] = locate(event).position;
    if (press.moves) return editor.preview(press.vertex, [x2, y2]);
    if (editor.tool() !== "draw") return;
    const [x1, y1] = press.position;
    surface.querySelector(".tq-rubber")?.remove();
    surface.append(svg("line", { class: "tq-rubber", x1, y1, x2, y2 }));
  };

  surface.onpointerup = (event) => {
    const [start, end] = [press, locate(event)];
    press = null;
    surface.querySelector(".tq-rubber")?.remove();
    if (!start) return;
    if (!start.dragged) editor.tap(start);
    else if (start.vertex !== null && start.moves) editor.move(start.vertex, end.position);
    else if (start.vertex !== null && editor.tool() === "draw") editor.connect(start.vertex, end);
  };

  surface.onpointercancel = () => {
    press = null;
    editor.redraw();
  };

  surface.onkeydown = (event) => {
    const index = (kind) => (kind in event.target.dataset ? +event.target.dataset[kind] : null);
    const focused = { vertex: index("vertex"), edge: index("edge") };
    const onSomething = focused.vertex !== null || focused.edge !== null;
    const target = onSomething ? focused : editor.selection();
    if (event.key === "Enter" || event.key === " ") editor.activate(focused);
    else if (event.key === "Delete" || event.key === "Backspace") editor.erase(target);
    else if (event.key === "F2") editor.inspect(target);
    else if (event.key === "Escape") editor.select(null);
    else if (ARROWS[event.key] && target?.vertex != null) {
      const from = editor.drawing().positions[target.vertex];
      editor.move(
        target.vertex,
        clamped(from.map((v, axis) => v + KEY_STEP * ARROWS[event.key][axis])),
      );
    } else return;
    event.preventDefault();
  };

  return () => press !== null;
}
