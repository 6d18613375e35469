// Above the text box: the named rules to start from, and the pinned ones.

import { button, html } from "../lib/dom.js";

export class Shelf {
  constructor(key, actions) {
    this.actions = actions;
    this.gallery = html("div", { class: "tq-row", role: "group", "aria-label": "Start from" });
    this.pins = html("div", { class: "tq-row", role: "group", "aria-label": "Pinned" });
    this.pin = button("Pin", "", actions.pin);
    const label = html("label", { for: `${key}-text` }, "Rule");
    this.element = html("div", { class: "tq-shelf" }, label, this.gallery, this.pins, this.pin);
  }

  showGallery({ gallery, compact }, text) {
    if (!this.gallery.children.length && gallery.length) {
      const load = (i) => () => this.actions.load(this.entries[i]);
      const buttons = gallery.map(({ title, help }, i) => button(title, help, load(i)));
      this.gallery.append(html("span", {}, "Start from"), ...buttons);
    }
    this.entries = gallery;
    this.gallery.querySelectorAll("button").forEach((each, i) => {
      each.ariaPressed = gallery[i].text === text;
    });
    this.pin.hidden = this.pins.hidden = this.gallery.hidden = compact;
  }

  showPins(pins, most) {
    this.pin.title = `Keep this rule in the plots, to compare. There is room for ${most}.`;
    if (this.pinned === (this.pinned = JSON.stringify(pins))) return;
    const chip = ({ text, help }, i) =>
      html(
        "span",
        { class: "tq-chip" },
        button(text, `${help}\nClick to edit it.`, () => this.actions.recall(i)),
        button("×", "Take it out of the plots.", () => this.actions.unpin(i), { "aria-label": `Unpin ${text[0]}` }),
      );
    this.pins.replaceChildren(...pins.map(chip));
  }
}
