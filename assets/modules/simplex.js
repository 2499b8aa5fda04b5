// Three variants as a triangle: where the histogram's runs ended, and the live run's recent path.

import { throttled } from "./dom.js";

const TRAIL = 60;
const REDRAW_MS = 250;

export class Simplex {
  #figure = null;
  #tallies = {};
  #trail = [];

  constructor(chart) {
    this.chart = chart;
    chart.table = () => [
      ["engine", "x1", "x2", "x3"],
      ...Object.entries(this.#tallies).flatMap(([engine, { ends }]) => ends.filter(Boolean).map((x) => [engine, ...x])),
    ];
  }

  setScene({ figures }) {
    this.#figure = figures.simplex;
    this.#draw();
  }

  setEnds(tallies) {
    this.#tallies = tallies;
    this.#redraw();
  }

  add(frames, restarted) {
    if (!this.#figure) return;
    const added = frames.map(({ means }) => means.usm.slice(0, 3));
    this.#trail = [...(restarted ? [] : this.#trail), ...added].slice(-TRAIL);
    this.#redraw();
  }

  #redraw = throttled(REDRAW_MS, () => this.#draw());

  #draw() {
    const figure = this.#figure;
    const data = figure?.data.map((trace) => {
      if (!trace.meta) return trace;
      const beliefs = trace.meta.engine ? (this.#tallies[trace.meta.engine]?.ends.filter(Boolean) ?? []) : this.#trail;
      const along = (axis) => beliefs.map((x) => figure.corners.reduce((sum, c, v) => sum + x[v] * c[axis], 0));
      return { ...trace, x: along(0), y: along(1) };
    });
    this.chart.drawOrHide(figure && { data, layout: figure.layout });
  }
}
