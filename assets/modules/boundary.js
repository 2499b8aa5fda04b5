// A network's own boundary on the phase diagram, computed a point at a time.

import { post } from "./api.js";
import { showRefusal } from "./notices.js";

// Wait out a drag, rather than trace a boundary for every value that it passes.
const SETTLE_MS = 150;

export class Boundary {
  #key = null;
  #points = [];

  constructor(onChange) {
    this.onChange = onChange;
  }

  trace(queries) {
    if (queries.join() === this.#key) return;
    this.#key = queries.join();
    const points = (this.#points = []);
    const fail = (error) => {
      // So that the next call asks again.
      this.#key = null;
      showRefusal(error);
    };
    setTimeout(() => this.#fetch(queries, points).catch(fail), SETTLE_MS);
  }

  async #fetch(queries, points) {
    for (const query of queries) {
      const point = await post("boundary", { query }, () => points === this.#points);
      if (!point) return;
      points.push(point);
    }
    this.onChange();
  }

  /** The traces, with the one that is meant for it filled in. */
  fill(data) {
    return data.map((trace) => {
      if (!trace.meta?.own) return trace;
      const { through } = trace.meta;
      const points = through ? [...this.#points, through].sort((a, b) => b.r - a.r) : this.#points;
      return { ...trace, x: points.map(({ r }) => r), y: points.map(({ q }) => q) };
    });
  }
}
