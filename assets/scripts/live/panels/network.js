// The network on two canvases: ties behind, drawn once, and speakers in front, drawn every frame.

import { Cursor } from "../../../modules/cursor.js";
import { Discs } from "../../../modules/discs.js";
import { byId, element, onThemeChange } from "../../../modules/dom.js";
import { ownPictures } from "../../shell/pictures.js";
import { decode } from "../../shell/requests.js";
import { Chart } from "../chart.js";

const SHADES = 32;
// How many pixels beside a speaker still count as on her.
const REACH = matchMedia("(pointer: coarse)").matches ? 16 : 5;

const rgb = (/** @type {string} */ hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
/** @type {(from: number[], to: number[], share: number) => number[]} */
const blend = (from, to, share) => from.map((value, i) => Math.round(value + share * (to[i] - value)));
const contextOf = (/** @type {any} */ canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

export default class Network {
  box = byId("network-view");
  ties = contextOf(this.box.children[0]);
  speakers = contextOf(this.box.children[1]);
  tip = Object.assign(element("div"), { className: "tip", hidden: true });
  reduced = new Chart("reduced-network");
  variants = 2;
  positions = new Float32Array();
  edges = new Uint16Array();
  degrees = new Uint16Array();
  /** @type {string[] | null} */
  labels = null;
  /** @type {{ x: number, y: number, radius: number }[]} */
  points = [];
  /** @type {number[][][]} Each variant's colours, from undecided to pure. */
  shades = [];
  /** @type {number | null} The speaker who is ringed. */
  followed = null;
  /** @type {number[]} The two who are interacting, in slow motion. */
  talking = [];
  /** All but the last of each speaker's shares, from 0 to 255. */
  #beliefs = /** @type {Uint8Array} */ (new Uint8Array());
  /** @type {MouseEvent | null} */
  #pointer = null;
  #isShown = false;

  /** @param {import("../index.js").LiveView} live */
  constructor(live) {
    const { box } = this;
    this.live = live;
    this.colours = live.settings.colours;
    ownPictures.set(box, this);
    new ResizeObserver(() => this.#arrange()).observe(box);
    onThemeChange(() => this.#arrange());
    box.prepend(this.tip);
    box.addEventListener("pointermove", (event) => this.#point(event));
    box.addEventListener("pointerleave", () => this.#point(null));
    // She is given a variant that she does not favour.
    const pick = (/** @type {number | null} */ speaker) => {
      if (speaker === null) return;
      const shares = this.#shares(speaker);
      live.run.plant({ speaker, label: this.label(speaker), variant: ((shares.indexOf(Math.max(...shares)) + 1) % this.variants) + 1 });
    };
    box.addEventListener("click", (event) => pick(this.#speakerAt(event)));
    this.cursor = new Cursor(box, {
      count: () => (this.isDrawn ? this.points.length : 0),
      stride: () => Math.ceil(this.degrees.length / 20),
      describe: (speaker) => `${this.#describe(speaker)}\nEnter plants another variant`,
      pick,
      onMove: () => this.draw(),
    });
  }

  /** @param {Messages.NetworkScene} scene */
  showScene({ drawing, variants, undecided, reduced }) {
    this.reduced.drawOrHide(/** @type {Figure | null} */ (reduced));
    if (drawing || variants !== this.variants) this.#beliefs = new Uint8Array();
    this.variants = variants;
    if (!drawing) return;
    this.shades = this.colours.map((colour) => Array.from({ length: SHADES + 1 }, (_, i) => blend(rgb(undecided), rgb(colour), i / SHADES)));
    this.positions = decode(drawing.positions, Float32Array);
    this.edges = decode(drawing.edges, Uint16Array);
    this.degrees = decode(drawing.degrees, Uint16Array);
    [this.labels, this.points] = [drawing.labels, []];
    this.#arrange();
  }

  /** @param {import("../run.js").RunEvent} event */
  showEvent(event) {
    if (event.kind === "restart") this.followed = null;
    if (event.kind === "plant") this.followed = event.speaker;
  }

  showFrames() {
    const { current, holder } = this.live.player;
    if (current && this.#isShown && !holder) this.draw(current.speakers);
  }

  /** @param {boolean} isShown */
  setShown(isShown) {
    this.#isShown = isShown;
    this.showFrames();
  }

  draw(beliefs = this.#beliefs) {
    this.#beliefs = beliefs;
    if (!this.isDrawn) return this.speakers.clearRect(0, 0, this.speakers.canvas.width, this.speakers.canvas.height);
    this.discs?.paint((i) => this.#colour(i));
    this.#drawMarks();
    if (this.#pointer) this.#point(this.#pointer);
  }

  /** A ring round each speaker who is singled out, and a heavy line between two who talk. */
  #drawMarks() {
    const context = this.speakers;
    const pointsOf = (/** @type {(number | null)[]} */ speakers) => speakers.map((speaker) => this.points[speaker ?? -1]).filter(Boolean);
    Object.assign(context, { strokeStyle: this.ties.strokeStyle, lineWidth: 2.5 });
    for (const { x, y, radius } of pointsOf([this.followed, this.cursor.at, ...this.talking])) {
      context.beginPath();
      context.arc(x, y, radius + 3, 0, 2 * Math.PI);
      context.stroke();
    }
    if (!this.talking.length) return;
    Object.assign(context, { lineWidth: 5, globalCompositeOperation: "destination-over" });
    context.beginPath();
    for (const { x, y } of pointsOf(this.talking)) context.lineTo(x, y);
    context.stroke();
    context.globalCompositeOperation = "source-over";
  }

  title = (/** @type {number} */ speaker) => this.labels?.[speaker] ?? `Speaker ${speaker}`;

  label = (/** @type {number} */ speaker) => this.labels?.[speaker] ?? String(speaker);

  get isDrawn() {
    return this.#beliefs.length > 0 && this.points.length > 0;
  }

  table() {
    const header = ["speaker", "k", ...this.#shares(0).map((_, v) => `x${v + 1}`)];
    const rounded = (/** @type {number} */ i) => this.#shares(i).map((share) => Number(share.toFixed(3)));
    return [header, ...this.points.map((_, i) => [this.label(i), this.degrees[i], ...rounded(i)])];
  }

  svg() {
    const at = (/** @type {number} */ speaker) => [this.points[speaker].x, this.points[speaker].y].map((value) => value.toFixed(1));
    const ties = Array.from(this.edges, (speaker, end) => `${end % 2 ? "L" : "M"}${at(speaker)}`).join("");
    const discs = this.points.map(({ x, y, radius }, i) => `<circle cx="${x}" cy="${y}" r="${radius}" fill="rgb(${this.#colour(i)})"/>`);
    const key = this.colours.slice(0, this.variants).map(
      (colour, v) => `<circle cx="10" cy="${12 + 16 * v}" r="5" fill="${colour}"/>
<text x="19" y="${16 + 16 * v}" font-family="sans-serif" font-size="11" fill="#566172">variant ${v + 1}</text>`,
    );
    return `<svg xmlns="http://www.w3.org/2000/svg" width="${this.box.clientWidth}" height="${this.box.clientHeight}">
<rect width="100%" height="100%" fill="#fff"/>
<path d="${ties}" fill="none" stroke="#566172" opacity="${Math.max(0.15, this.ties.globalAlpha)}"/>
${discs.join("")}${key.join("")}</svg>`;
  }

  /** @param {number} i */
  #shares(i) {
    const listed = this.variants - 1;
    const shares = Array.from({ length: listed }, (_, v) => this.#beliefs[i * listed + v] / 255);
    return [...shares, Math.max(0, shares.reduce((rest, share) => rest - share, 1))];
  }

  /** @param {number} i The colour of her favourite variant, the stronger the more it leads. */
  #colour(i) {
    // This runs for every speaker in every frame, so it makes no arrays.
    const listed = this.variants - 1;
    let [favourite, most, rest] = [0, -1, 255];
    for (let v = 0; v <= listed; v++) {
      const share = v < listed ? this.#beliefs[i * listed + v] : rest;
      if (share > most) {
        favourite = v;
        most = share;
      }
      rest -= share;
    }
    const lead = Math.max(0, ((most / 255) * this.variants - 1) / listed);
    return this.shades[favourite][Math.round(SHADES * lead)];
  }

  #arrange() {
    const { clientWidth: width, clientHeight: height } = this.box;
    if (!this.positions.length || !width || !height) return;
    for (const context of [this.ties, this.speakers]) {
      context.canvas.width = width * devicePixelRatio;
      context.canvas.height = height * devicePixelRatio;
      context.scale(devicePixelRatio, devicePixelRatio);
    }
    const size = this.degrees.length;
    const typical = Math.min(Math.max(12, height / 30), Math.max(1.4, (0.2 * Math.min(width, height)) / Math.sqrt(size)));
    const meanDegree = this.degrees.reduce((sum, degree) => sum + degree, 0) / size;
    const [scaleX, scaleY] = [width, height].map((room, axis) => {
      const reach = Math.max(1e-6, ...this.positions.filter((_, i) => i % 2 === axis));
      return (room / 2 - 1.5 * typical - 4) / reach;
    });
    const scale = Math.min(scaleX, scaleY);
    this.points = Array.from(this.degrees, (degree, i) => ({
      x: width / 2 + scale * this.positions[2 * i],
      y: height / 2 + scale * this.positions[2 * i + 1],
      radius: Math.min(Math.max(18, height / 20), typical * (degree / meanDegree) ** 0.3),
    }));
    this.discs = new Discs(this.speakers, this.points);
    this.#drawTies();
    this.draw();
  }

  #drawTies() {
    const context = this.ties;
    const count = this.edges.length / 2;
    context.strokeStyle = getComputedStyle(context.canvas).color;
    context.globalAlpha = Math.max(0.015, Math.min(0.55, 9 / count ** 0.63));
    context.lineWidth = count < 100 ? 1.3 : 1;
    for (let e = 0; e < count; e++) {
      const [from, to] = [this.points[this.edges[2 * e]], this.points[this.edges[2 * e + 1]]];
      context.beginPath();
      context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
      context.stroke();
    }
  }

  /** @param {MouseEvent} event */
  #speakerAt({ clientX, clientY }) {
    if (!this.isDrawn) return null;
    const { left, top } = this.box.getBoundingClientRect();
    const gaps = this.points.map(({ x, y, radius }) => Math.hypot(left + x - clientX, top + y - clientY) - radius);
    const least = Math.min(...gaps);
    return least <= REACH ? gaps.indexOf(least) : null;
  }

  /** @param {number} speaker */
  #describe(speaker) {
    const shares = this.#shares(speaker).map((share) => `${Math.round(100 * share)} %`);
    return `${this.title(speaker)}\nk = ${this.degrees[speaker]}; variants: ${shares.join(", ")}`;
  }

  /** @param {MouseEvent | null} event */
  #point(event) {
    this.#pointer = event;
    const i = event && this.#speakerAt(event);
    this.tip.hidden = i === null;
    this.box.style.cursor = i === null ? "" : "pointer";
    if (i === null) return;
    this.tip.textContent = `${this.#describe(i)}\nClick to plant another variant`;
    const { x, y } = this.points[i];
    const isLeft = x < this.box.clientWidth / 2;
    const side = `${isLeft ? x + 14 : this.box.clientWidth - x + 14}px`;
    Object.assign(this.tip.style, { left: isLeft ? side : "", right: isLeft ? "" : side, top: `${y - 28}px` });
  }
}
