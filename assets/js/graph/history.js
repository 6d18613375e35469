// Undo and redo for an editor whose state is one JSON value.

import { button } from "../lib/dom.js";

const MAX_HISTORY = 200;

export class History {
  past = [];
  future = [];
  present = null;

  // Returns whether this drawing differs from the present one.
  push(drawing) {
    if (JSON.stringify(drawing) === JSON.stringify(this.present)) return false;
    if (this.present && !this.present.isSample)
      this.past = [...this.past.slice(-MAX_HISTORY), this.present];
    [this.present, this.future] = [drawing, []];
    return true;
  }

  travel(from, to) {
    if (!from.length) return;
    if (!this.present.isSample) to.push(this.present);
    this.present = from.pop();
  }

  undo() {
    this.travel(this.past, this.future);
  }

  redo() {
    this.travel(this.future, this.past);
  }
}

// The two buttons, and their keys anywhere in `root` but a text field.
export function undoControls(root, history, onTravel) {
  function travel(direction) {
    history[direction]();
    onTravel();
  }
  const undo = button("Undo", "Ctrl+Z", () => travel("undo"));
  const redo = button("Redo", "Ctrl+Shift+Z", () => travel("redo"));
  root.onkeydown = (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.target.matches("input")) return;
    if (!["z", "y"].includes(key)) return;
    event.preventDefault();
    travel(key === "y" || event.shiftKey ? "redo" : "undo");
  };
  function refresh() {
    [undo.disabled, redo.disabled] = [!history.past.length, !history.future.length];
  }
  return { buttons: [undo, redo], refresh };
}
