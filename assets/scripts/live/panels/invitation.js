// The line that asks the visitor to plant a word, until she has done so once on this device.

import { byId, element } from "../../../modules/dom.js";
import { token } from "./words.js";

const STORED = "usm-has-planted";
// The word on offer changes once it has this share, so that it does not flicker in an even contest.
const COMMON = 0.7;

export const CLICK = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";

export class Invitation {
  line = byId("invitation");
  /** @type {number | null} The variant on offer, counted from 0. */
  variant = null;
  #isAccepted = localStorage.getItem(STORED) !== null;

  constructor() {
    this.reset();
  }

  /** For a new run, or new names. */
  reset() {
    this.variant = null;
    this.line.hidden = this.#isAccepted;
  }

  /** @type {(shares: ArrayLike<number>, variants: import("./words.js").Variants) => void} `shares` begins with the population's. */
  offer(shares, variants) {
    if (this.#isAccepted || (this.variant !== null && shares[this.variant] < COMMON)) return;
    const all = variants.names.map((_, v) => shares[v]);
    this.variant = (all.indexOf(Math.max(...all)) + 1) % all.length;
    this.line.replaceChildren(element("span", `${CLICK} a speaker to plant`), token(variants, this.variant));
  }

  /** @type {(variant: number, variants: import("./words.js").Variants) => void} The line stays for this run, or the picture would jump. */
  accept(variant, variants) {
    [this.#isAccepted, this.variant] = [true, null];
    this.line.replaceChildren(element("span", "You planted"), token(variants, variant), element("span", "Will it spread?"));
    try {
      localStorage.setItem(STORED, "1");
    } catch {
      // It is remembered for this visit.
    }
  }
}
