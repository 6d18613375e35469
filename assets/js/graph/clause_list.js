// A formula on the Graph page: switch its variables, and see which clauses are met.

import { html, setText } from "../lib/dom.js";
import { clausesLeftOut, fillClauses } from "./clauses.js";
import { bitSwitches, gap, solutionMarks } from "./editing.js";

const HINT = "A clause is met when one of its parts is true. ∨ is “or”, and ¬ is “not”.";

export function create(root, link) {
  let data;
  const marks = solutionMarks(() => {
    link.send(marks.message());
    redraw();
  });
  const bits = bitSwitches(marks, "Make this variable true or false.");
  const list = html("ul", { class: "tq-graph tq-clauses", tabindex: 0, "aria-label": "Clauses" });
  const onchange = ({ target }) => list.classList.toggle("tq-only-unmet", target.checked);
  const filter = html("input", { type: "checkbox", onchange });
  const hint = html("div", { class: "tq-keys" });
  root.classList.add("tq-editor");
  root.append(
    html(
      "div",
      { class: "tq-row" },
      marks.button,
      gap(),
      html("label", { class: "tq-switch" }, filter, "Only clauses not met"),
    ),
    list,
    hint,
    bits.element,
  );

  function redraw() {
    fillClauses(list, data, marks.chosen());
    marks.refresh(root);
    bits.refresh(data.labels);
    setText(hint, `${HINT} ${clausesLeftOut(data)}`);
  }

  function update(newData) {
    marks.take((data = newData));
    redraw();
  }

  return { update };
}
