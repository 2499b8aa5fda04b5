// The verdict, the predicted curves and the network's own boundary, which follow each scene.

import { post } from "./api.js";
import { Boundary } from "./boundary.js";
import { byId, element, throttled } from "./dom.js";
import { calm } from "./hurry.js";
import { showRefusal } from "./notices.js";

const REDRAW_MS = 150;

export class Theory {
  #wanted = null;
  #asked = null;
  #working = false;
  #hasFailed = false;
  /** The phase diagram that goes with the verdict. */
  #judged = null;
  #wantsBoundary = false;
  #boundaryQueries = [];
  #boundary = new Boundary(() => this.#drawPhase());

  constructor(phase, onCurves) {
    this.phase = phase;
    this.onCurves = onCurves;
  }

  set wantsBoundary(wants) {
    this.#wantsBoundary = wants;
    this.#boundary.trace(wants ? this.#boundaryQueries : []);
  }

  setScene({ query, units, unit, figures, boundaryQueries, theory }) {
    this.#wanted = theory ? JSON.stringify({ query, unit: units[unit] }) : null;
    if (this.#hasFailed) this.#asked = undefined;
    this.#follow().catch(showRefusal);
    this.figure = figures.phase;
    if (this.#judged?.asked === this.#wanted) this.figure = this.#judged.phase;
    this.#boundaryQueries = boundaryQueries;
    this.wantsBoundary = this.#wantsBoundary;
    this.#drawPhase();
  }

  /** One request is in flight. Until the last is answered, what is shown is marked as old. */
  async #follow() {
    if (this.#working) return;
    this.#working = true;
    try {
      while (this.#asked !== this.#wanted) {
        byId("verdict").setAttribute("aria-busy", true);
        await calm();
        this.#asked = this.#wanted;
        const reply = this.#asked && (await post("theory", JSON.parse(this.#asked)).catch(showRefusal));
        this.#hasFailed = reply === undefined;
        const [headline, reason] = reply?.verdict ?? [];
        byId("verdict").replaceChildren(...(reply ? [element("strong", `${headline}:`), ` ${reason}`] : []));
        this.onCurves(reply);
        this.#judged = reply && { asked: this.#asked, phase: reply.phase };
        if (reply && this.#asked === this.#wanted) this.figure = reply.phase;
        this.#drawPhase();
      }
      byId("verdict").setAttribute("aria-busy", false);
    } finally {
      this.#working = false;
    }
  }

  #drawPhase = throttled(REDRAW_MS, () => {
    if (this.figure) this.phase.draw({ ...this.figure, data: this.#boundary.fill(this.figure.data) });
  });
}
