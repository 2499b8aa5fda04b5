// Lets the keyboard choose among the things in a picture, as a pointer does.

import { element } from "./dom.js";

export class Cursor {
  /** The index of the thing that is chosen, or null. */
  at = null;

  /**
   * Left and Right move by one among `count()` things, and Up and Down by `stride()`.
   * `describe(index)` words one, and Enter calls `pick(index)`.
   */
  constructor(box, { count, stride = () => 1, describe, pick, onMove = () => {} }) {
    const tip = Object.assign(element("div"), { className: "tip keyed", role: "status" });
    box.append(tip);
    box.tabIndex = 0;
    box.setAttribute("aria-description", "The arrow keys choose, and Enter acts.");
    const move = (at) => {
      this.at = at;
      tip.textContent = at === null ? "" : describe(at);
      onMove();
    };
    const isByKeyboard = () => CSS.supports("selector(:focus-visible)") && box.matches(":focus-visible");
    box.addEventListener("focus", () => isByKeyboard() && count() && move(0));
    box.addEventListener("blur", () => move(null));
    box.addEventListener("keydown", (event) => {
      const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: stride(), ArrowDown: -stride(), Enter: 0 };
      if (!(event.key in steps) || !count()) return;
      event.preventDefault();
      move(Math.min(count() - 1, Math.max(0, (this.at ?? 0) + steps[event.key])));
      if (event.key === "Enter") pick(this.at);
    });
  }
}
