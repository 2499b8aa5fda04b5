// Which of the stage's panels are on show.

import { byId } from "./dom.js";

export const OVERVIEW = ["trajectory", "network", "histogram", "phase"];

export class Panels {
  shown = [];
  /** What was on show before one panel was enlarged, for as long as it is. */
  #before = null;
  #cards = new Map([...document.querySelectorAll("[data-panel]")].map((card) => [card.dataset.panel, card]));

  constructor(onChange) {
    this.onChange = onChange;
    for (const name of this.#cards.keys()) {
      byId(`enlarge-${name}`).addEventListener("click", () => (this.shown.length > 1 ? this.enlarge(name) : this.restore()));
    }
  }

  has(name) {
    return this.shown.includes(name);
  }

  /** As a link spells it: nothing for the usual four. */
  get text() {
    return String(this.shown) === String(OVERVIEW) ? null : String(this.shown);
  }

  set text(text) {
    const known = [...this.#cards.keys()].filter((name) => text?.split(",").includes(name));
    this.show(known.length ? known : OVERVIEW);
  }

  enlarge(name) {
    const before = this.#before ?? this.shown;
    this.show([name]);
    this.#before = before;
  }

  get isEnlarged() {
    return this.#before !== null;
  }

  restore() {
    this.show(this.#before?.length > 1 ? this.#before : OVERVIEW);
  }

  show(names) {
    this.shown = names;
    this.#before = null;
    const isAlone = names.length === 1;
    for (const [name, card] of this.#cards) {
      card.hidden = !this.has(name);
      byId(`enlarge-${name}`).ariaPressed = isAlone;
      byId(`enlarge-${name}`).firstChild.className = `icon icon-${isAlone ? "shrink" : "enlarge"}`;
    }
    this.onChange();
  }
}
