// The recent past of the live run, with a mark wherever a parameter changed.

import { byId } from "../../../modules/dom.js";
import { calm } from "../../../modules/hurry.js";
import { Pen } from "../../../modules/pen.js";
import { actions } from "../../shell/presenter.js";
import { Chart, literal } from "../chart.js";
import { Band } from "./band.js";

const WINDOW_SECONDS = 12;
// Bounded, so that an hour's run costs no more than a minute's.
const MOST_POINTS = 1500;
const MOST_MARKS = 40;
// Only the latest marks are labelled, each at a height of its own, so that none collide.
const LABELS = 4;
// Changes of one parameter that follow each other this closely are one drag, and get one mark.
const DRAG_MS = 700;
// Plotly takes 30 ms, so it draws seldom, and the pen draws every frame in between.
const REDRAW_MS = 500;
const SOON_MS = 100;
// The shares of the time axis at which it moves on, and that stay filled when it does.
const FULL = 0.94;
const KEPT = 0.65;

/** @typedef {{ t: number, means: Record<string, Float32Array | null> }} Point */
/** @typedef {{ t: number, name: string, text: string, at: number, serial: number }} Mark */

/** @type {(point: Point, meta?: { engine: string, index: number }) => number | null} A trace without `meta` brings its own points. */
const valueOf = ({ means }, meta) => (meta && means[meta.engine]?.[meta.index]) ?? null;

export default class Trajectory {
  chart = new Chart("trajectory");
  pen = new Pen(this.chart);
  band = new Band(() => this.#redraw(SOON_MS));
  /** Whether the band must start afresh, at the next frame. */
  #isBandOld = true;
  /** @type {Messages.TrajectoryScene | null} */
  #scene = null;
  /** @type {string | null} The label of the speaker who has a line of her own. */
  #followed = null;
  /** @type {Point[]} */
  #points = [];
  /** @type {Mark[]} */
  #marks = [];
  /** @type {{ t: number, marks: Mark[] } | null} How far Plotly has drawn this run, and which marks. */
  #drawn = null;
  #pace = 1;
  #timer = 0;
  #due = 0;
  #from = 0;

  /** @param {import("../index.js").LiveView} live */
  constructor(live) {
    this.live = live;
    this.chart.onRender = () => this.#drawNewest();
    actions.pin = () => live.scenes.request(() => (live.scenes.latest?.pin ? { pin: null } : { pin_edits: {} }));
    byId("pin").addEventListener("click", () => actions.pin(""));
  }

  /** @param {Messages.TrajectoryScene} scene */
  showScene(scene) {
    const isNew = Boolean(scene.band) !== Boolean(this.#scene?.band);
    this.#scene = scene;
    if (isNew && this.#points.length && !this.#isBandOld) this.#startBand(this.#points[this.#points.length - 1]);
    this.#redraw(SOON_MS);
  }

  /** @param {import("../run.js").RunEvent} event */
  showEvent(event) {
    /** @type {(more: (means: Point["means"]) => Point["means"]) => unknown} */
    const rewrite = (more) => (this.#points = this.#points.map(({ t, means }) => ({ t, means: { ...means, ...more(means) } })));
    if (event.kind === "restart") [this.#points, this.#marks, this.#followed, this.#drawn, this.#from] = [[], [], null, null, 0];
    if (event.kind === "restart") this.band.clear();
    if (event.kind !== "pin") this.#isBandOld = true;
    // Up to now, the pinned run is the live one.
    if (event.kind === "pin") rewrite((means) => ({ pinned: means.usm }));
    if (event.kind === "change") this.#mark(event.t, event.names, event.text);
    if (event.kind !== "plant") return;
    this.#mark(event.t, `plant ${event.speaker}`, `${this.live.scenes.latest?.names[event.variant - 1]} planted`);
    if (event.label !== this.#followed) rewrite(() => ({ followed: null }));
    this.#followed = event.label;
  }

  /** @param {import("../player.js").Frame[]} frames */
  showFrames(frames) {
    const { pace } = this.live.player;
    // A slower pace narrows the axis, and a quicker one would run off it before the next redraw.
    if (pace !== this.#pace) this.#redraw();
    this.#pace = pace;
    if (this.#isBandOld) this.#startBand(frames[0]);
    this.#points.push(...frames.map(({ t, means }) => ({ t, means })));
    this.#points.splice(0, this.#points.length - MOST_POINTS);
    this.#drawNewest();
    this.#redraw(this.#drawn ? REDRAW_MS : 0);
  }

  /** @param {Point} point */
  #startBand({ t, means }) {
    const [query, share] = [this.live.scenes.latest?.query, Math.min(1, means.usm?.[0] ?? 0)];
    this.#isBandOld = false;
    this.band.startAt(t, query && this.#scene?.band ? { query, share } : null);
  }

  showStandstill = () => this.#redraw();

  /** @type {(t: number, name: string, text: string) => void} */
  #mark(t, name, text) {
    const last = this.#marks.at(-1);
    const now = performance.now();
    if (last?.name === name && (last.t === t || now - last.at < DRAG_MS)) {
      Object.assign(last, { text, at: now });
    } else {
      this.#marks = [...this.#marks.slice(1 - MOST_MARKS), { t, name, text, at: now, serial: (last?.serial ?? -1) + 1 }];
    }
    this.#redraw(SOON_MS);
  }

  #redraw(ms = 0) {
    const due = performance.now() + ms;
    if (this.#timer && this.#due <= due) return;
    clearTimeout(this.#timer);
    [this.#due, this.#timer] = [due, setTimeout(() => this.#draw(), ms)];
  }

  #drawNewest() {
    const drawn = this.#drawn;
    const points = drawn ? this.#points.slice(Math.max(0, this.#points.findLastIndex(({ t }) => t <= drawn.t))) : [];
    const marks = this.#marks.filter((mark) => drawn && !drawn.marks.includes(mark));
    this.pen.draw(points, valueOf, marks.map(({ t }) => t));
  }

  async #draw() {
    await calm();
    this.#timer = 0;
    if (!this.#points.length || !this.#scene) return;
    const { data, layout } = /** @type {Figure} */ (this.#scene.figure);
    const end = this.live.scenes.latest?.view.until;
    const now = this.#points[this.#points.length - 1].t;
    // The axis stands still, so that the pen can draw on it, and moves on when it is nearly full.
    const span = end ? end / FULL : WINDOW_SECONDS * this.#pace;
    const isFull = now > this.#from + (end ? 1 : FULL) * span;
    if (isFull) this.#from = Math.round(now - KEPT * span);
    const from = (this.#from = Math.max(this.#from, this.#points[0].t));
    const points = this.#points.slice(Math.max(0, this.#points.findLastIndex(({ t }) => t <= from)));
    const x = points.map(({ t }) => t);
    const own = this.#followed === null ? [] : [{ ...this.#scene.followed, name: literal(`speaker ${this.#followed}`) }];
    const traces = [...data, ...own].map((trace) => (trace.meta ? { ...trace, x, y: points.map((point) => valueOf(point, trace.meta)) } : trace));
    if (this.#scene.band) traces.push({ ...this.#scene.band, ...this.band.outline(from, from + span) });
    const marks = this.#marks.filter(({ t }) => t >= from);
    this.#drawn = { t: now, marks: this.#marks };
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
