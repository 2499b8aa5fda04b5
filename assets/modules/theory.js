// The verdict, the predicted curves and the network's own boundary, which follow each scene.

import { post } from "./api.js";
import { byId, element, showRefusal } from "./shell.js";

// Wait out a drag, rather than trace a boundary for every value that it passes.
const SETTLE_MS = 150;

export class Theory {
  #wanted = null;
  #asked = null;
  #working = false;
  #boundary = { key: null, points: [] };

  constructor(phase, onCurves) {
    this.phase = phase;
    this.onCurves = onCurves;
  }

  setScene({ query, units, unit, figures, boundaryQueries }) {
    this.#wanted = JSON.stringify({ query, unit: units[unit] });
    this.#follow().catch(showRefusal);
    this.figure = figures.phase;
    if (boundaryQueries.join() !== this.#boundary.key) {
      const boundary = (this.#boundary = { key: boundaryQueries.join(), points: [] });
      setTimeout(() => this.#trace(boundaryQueries, boundary).catch(showRefusal), SETTLE_MS);
    }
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

  async #trace(queries, boundary) {
    for (const query of queries) {
      const point = await post("boundary", { query }, () => boundary === this.#boundary);
      if (!point) return;
      boundary.points.push(point);
    }
    this.#drawPhase();
  }

  #drawPhase() {
    const { points } = this.#boundary;
    const line = { x: points.map(({ r }) => r), y: points.map(({ q }) => q) };
    const data = this.figure.data.map((trace) => (trace.meta?.own ? { ...trace, ...line } : trace));
    this.phase.draw({ ...this.figure, data });
  }
}
