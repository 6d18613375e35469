// The menu of panels. It lists only those that apply to the mixer and the separator.

import { html } from "../lib/dom.js";
import { standIn } from "./plots.js";

export class PanelChooser {
  constructor(choose) {
    this.choose = choose;
    this.list = html("div", { role: "group", "aria-label": "Panels to show" });
    const summary = html("summary", { title: "Choose what the board shows." }, "Panels");
    this.element = html("details", { class: "tq-chooser" }, summary, this.list);
    this.element.onkeydown = (event) => {
      if (event.key !== "Escape" || !this.element.open) return;
      event.preventDefault();
      this.element.open = false;
      summary.focus();
    };
    this.closeOutside = (event) =>
      this.element.contains(event.target) || (this.element.open = false);
    addEventListener("pointerdown", this.closeOutside);
  }

  #set(name, isOn) {
    const { data, settings, shownAs } = this;
    const isKept = (each) =>
      shownAs(each) === name ? isOn && each === this.sources[name] : settings.panels.includes(each);
    this.choose(data.panels.filter(isKept));
  }

  show(data, settings, frame, names) {
    const shownAs = (name) => standIn(name, data, frame);
    // Each panel that can be shown, with the first setting that gives it.
    const sources = Object.fromEntries(
      data.panels.toReversed().map((name) => [shownAs(name), name]),
    );
    Object.assign(this, { data, settings, shownAs, sources });
    const offered = [...new Set(data.panels.map(shownAs))];
    if (this.offered !== (this.offered = `${offered}`)) {
      const entry = (name) => {
        const box = html("input", {
          type: "checkbox",
          value: name,
          onchange: () => this.#set(name, box.checked),
        });
        return html("label", { class: "tq-switch" }, box, data.figures[name].title);
      };
      this.list.replaceChildren(...offered.map(entry));
    }
    for (const box of this.list.querySelectorAll("input")) {
      box.checked = names.includes(box.value);
      box.disabled = box.checked && names.length === 1;
    }
  }

  dispose() {
    removeEventListener("pointerdown", this.closeOutside);
  }
}
