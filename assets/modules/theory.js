// The verdict, the predicted curves and the network's own boundary, which follow each scene.

import { post } from "./api.js";
import { Boundary } from "./boundary.js";
import { byId, element, showRefusal, throttled } from "./shell.js";

// The trajectory is drawn first.
const REDRAW_MS = 80;

export class Theory {
  #wanted = null;
  #asked = null;
  #working = false;
  #boundary = new Boundary(() => this.#drawPhase());

  constructor(phase, onCurves) {
    this.phase = phase;
    this.onCurves = onCurves;
  }

  setScene({ query, units, unit, figures, boundaryQueries }) {
    this.#wanted = JSON.stringify({ query, unit: units[unit] });
    this.#follow().catch(showRefusal);
    this.figure = figures.phase;
    this.#boundary.trace(boundaryQueries);
    this.#drawPhase();
  }

  /** One request is in flight. Until the last is answered, what is shown is marked as old. */
  async #follow() {
    if (this.#working) return;
    this.#working = true;
    try {
      while (this.#asked !== this.#wanted) {
        byId("verdict").setAttribute("aria-busy", true);
        this.#asked = this.#wanted;
        const reply = await post("theory", JSON.parse(this.#asked));
        const [headline, reason] = reply.verdict;
        byId("verdict").replaceChildren(element("strong", `${headline}:`), ` ${reason}`);
        this.onCurves(reply);
      }
      byId("verdict").setAttribute("aria-busy", false);
    } finally {
      this.#working = false;
    }
  }

  #drawPhase = throttled(REDRAW_MS, () => {
    this.phase.draw({ ...this.figure, data: this.#boundary.fill(this.figure.data) });
  });
}
