// The recent past of the live run, with a mark wherever a parameter changed.

import { literal } from "./chart.js";

const WINDOW_SECONDS = 12;
// Bounded, so that an hour's run costs no more than a minute's.
const MOST_POINTS = 1500;
const END_ROOM = 1.04;
const MOST_MARKS = 40;
// Only the latest marks are labelled, each at a height of its own, so that none collide.
const LABELS = 4;
// Changes of one parameter that follow each other this closely are one drag, and get one mark.
const DRAG_MS = 700;
const LEAST_REDRAW_MS = 90;

export class Trajectory {
  byClass = false;
  /** The label of the speaker who has a line of her own. */
  followed = null;
  /** A time to show whole, from 0, and at which the run pauses. */
  end = null;
  #points = [];
  #marks = [];
  #pace = 1;
  #timer = null;
  #earliestDraw = 0;
  #isUrgent = false;

  constructor(chart) {
    this.chart = chart;
  }

  setScene({ figures, followedLine }) {
    this.followedLine = followedLine;
    this.figures = figures;
    // The first frames of the new settings are on their way, and are drawn as soon as they come.
    this.#isUrgent = true;
    this.#drawAfter(LEAST_REDRAW_MS);
  }

  clear() {
    this.#points = [];
    this.#marks = [];
    this.followed = null;
  }

  /** Up to now, the pinned run is the live one. */
  pin() {
    this.#points = this.#points.map(({ t, means }) => ({ t, means: { ...means, pinned: means.usm } }));
  }

  follow(label) {
    if (label === this.followed) return;
    this.followed = label;
    this.#points = this.#points.map(({ t, means }) => ({ t, means: { ...means, followed: null } }));
  }

  /** Whether these frames, which are not added yet, reach the end. */
  endsWithin(frames) {
    return this.end !== null && this.#points.at(-1)?.t < this.end && frames.at(-1).t >= this.end;
  }

  add(frames, pace) {
    this.#pace = pace;
    this.#points.push(...frames.map(({ t, means }) => ({ t, means })));
    this.#points.splice(0, this.#points.length - MOST_POINTS);
    if (this.#isUrgent) this.#drawNow();
    else this.redraw();
    this.#isUrgent = false;
  }

  mark(t, name, text) {
    const last = this.#marks.at(-1);
    const now = performance.now();
    if (last?.name === name && (last.t === t || now - last.at < DRAG_MS)) {
      Object.assign(last, { text, at: now });
    } else {
      this.#marks = [...this.#marks.slice(1 - MOST_MARKS), { t, name, text, at: now, serial: (last?.serial ?? -1) + 1 }];
    }
  }

  redraw() {
    if (this.#timer === null) this.#drawAfter(this.#earliestDraw - performance.now());
  }

  #drawAfter(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#drawNow(), ms);
  }

  /** Plotly is slow, so it may take at most a quarter of the time. */
  #drawNow() {
    const start = performance.now();
    clearTimeout(this.#timer);
    this.#timer = null;
    this.#draw();
    this.#earliestDraw = start + Math.max(LEAST_REDRAW_MS, 4 * (performance.now() - start));
  }

  #draw() {
    if (!this.#points.length) return;
    const { data, layout } = this.figures[this.byClass ? "classes" : "population"];
    // The frames that reach the end pass it a little, which should not make the axis scroll.
    const span = this.end ? END_ROOM * this.end : WINDOW_SECONDS * this.#pace;
    const from = Math.max(this.#points[0].t, this.#points.at(-1).t - span);
    const points = this.#points.slice(Math.max(0, this.#points.findLastIndex(({ t }) => t <= from)));
    const x = points.map(({ t }) => t);
    const own = this.followed === null ? [] : [{ ...this.followedLine, name: literal(`speaker ${this.followed}`) }];
    const traces = [...data, ...own].map((trace) => {
      const { engine, index } = trace.meta;
      return { ...trace, x, y: points.map(({ means }) => means[engine]?.[index] ?? null) };
    });
    const marks = this.#marks.filter(({ t }) => t >= from);
    this.chart.draw({
      data: traces,
      layout: {
        ...layout,
        showlegend: traces.length > 1,
        xaxis: { ...layout.xaxis, range: [from, from + span] },
        shapes: marks.map(({ t }) => ({ type: "line", x0: t, x1: t, yref: "paper", y0: 0, y1: 1 })),
        annotations: layout.annotations.concat(marks.slice(-LABELS).map(({ t, text, serial }) => ({
          text: literal(text),
          x: t,
          xanchor: t > from + 0.85 * span ? "right" : "left",
          yref: "paper",
          y: 0.66 - 0.11 * (serial % LABELS),
          yanchor: "middle",
        }))),
      },
    });
  }
}
