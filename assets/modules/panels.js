// Which of the stage's panels are on show.

import { byId } from "./dom.js";

export const OVERVIEW = ["trajectory", "network", "histogram", "phase"];

export class Panels {
  shown = [];
  /** What was on show before one panel was enlarged, for as long as it is. */
  #before = null;
  /** The panel that has the stage to itself, if one has. */
  #large = null;
  #cards = new Map([...document.querySelectorAll("[data-panel]")].map((card) => [card.dataset.panel, card]));

  constructor(onChange) {
    this.onChange = onChange;
    for (const name of this.#cards.keys()) {
      byId(`enlarge-${name}`).addEventListener("click", () => (name === this.#large ? this.restore() : this.enlarge(name)));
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
    // Slow motion lasts while its panel is on show, and the network is where it is watched.
    const staysSlow = name === "network" && this.has("interaction") && this.shown.length > 2;
    this.show(staysSlow ? [name, "interaction"] : [name], name);
    this.#before = before;
  }

  get isEnlarged() {
    return this.#before !== null;
  }

  restore() {
    this.show(this.#before?.length > 1 ? this.#before : OVERVIEW);
  }

  show(names, large = names.length === 1 ? names[0] : null) {
    this.shown = names;
    this.#before = null;
    this.#large = large;
    for (const [name, card] of this.#cards) {
      card.hidden = !this.has(name);
      byId(`enlarge-${name}`).ariaPressed = name === large;
      byId(`enlarge-${name}`).firstChild.className = `icon icon-${name === large ? "shrink" : "enlarge"}`;
      card.parentElement.dataset.shown = card.parentElement.querySelectorAll("[data-panel]:not([hidden])").length;
    }
    this.onChange();
  }
}
