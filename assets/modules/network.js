// The network on two canvases: ties behind, drawn once, and speakers in front, drawn every frame.

import { decode } from "./api.js";
import { byId, element, onThemeChange } from "./shell.js";

// Halfway between two variants is a neutral tone, not the mud of their two colours.
const UNDECIDED = [206, 210, 218];
const SHADES = 32;

const rgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const blend = (from, to, share) => `rgb(${from.map((value, i) => value + share * (to[i] - value))})`;

export class NetworkView {
  #beliefs = null;

  constructor(box, colours) {
    this.box = box;
    [this.ties, this.speakers] = [...box.children].map((canvas) => canvas.getContext("2d"));
    this.colours = colours;
    this.shades = colours.map((colour) =>
      Array.from({ length: SHADES + 1 }, (_, i) => blend(UNDECIDED, rgb(colour), i / SHADES)),
    );
    new ResizeObserver(() => this.#arrange()).observe(box);
    onThemeChange(() => this.#arrange());
    box.addEventListener("pointermove", (event) => (box.title = this.#describe(event)));
  }

  setScene({ network, values }) {
    if (this.variants !== Number(values.V)) {
      this.variants = Number(values.V);
      this.#beliefs = null;
      this.#showKey();
    }
    if (!network) return;
    this.positions = decode(network.positions, Float32Array);
    this.edges = decode(network.edges, Uint16Array);
    this.degrees = decode(network.degrees, Uint16Array);
    this.labels = network.labels;
    this.#beliefs = null;
    byId("network-note").textContent = network.note;
    this.#arrange();
  }

  /** `beliefs` holds all but the last of each speaker's shares, from 0 to 255. */
  draw(beliefs) {
    this.#beliefs = beliefs;
    if (!this.points) return;
    const context = this.speakers;
    context.clearRect(0, 0, this.box.clientWidth, this.box.clientHeight);
    if (!beliefs) return;
    // One path per colour is far quicker than one per speaker.
    const paths = new Map();
    this.points.forEach(({ x, y, radius }, i) => {
      const colour = this.#colour(i);
      if (!paths.has(colour)) paths.set(colour, new Path2D());
      paths.get(colour).moveTo(x + radius, y);
      paths.get(colour).arc(x, y, radius, 0, 2 * Math.PI);
    });
    for (const [colour, path] of paths) {
      context.fillStyle = colour;
      context.fill(path);
    }
  }

  #shares(i) {
    const listed = this.variants - 1;
    const shares = Array.from({ length: listed }, (_, v) => this.#beliefs[i * listed + v] / 255);
    return [...shares, Math.max(0, shares.reduce((rest, share) => rest - share, 1))];
  }

  /** The colour of her favourite variant, the stronger the more it leads. */
  #colour(i) {
    const shares = this.#shares(i);
    const most = Math.max(...shares);
    const lead = Math.max(0, (most * this.variants - 1) / (this.variants - 1));
    return this.shades[shares.indexOf(most)][Math.round(SHADES * lead)];
  }

  #arrange() {
    const { clientWidth: width, clientHeight: height } = this.box;
    if (!this.positions || !width || !height) return;
    for (const context of [this.ties, this.speakers]) {
      context.canvas.width = width * devicePixelRatio;
      context.canvas.height = height * devicePixelRatio;
      context.scale(devicePixelRatio, devicePixelRatio);
    }
    const size = this.degrees.length;
    const typical = Math.min(12, Math.max(1.4, (0.2 * Math.min(width, height)) / Math.sqrt(size)));
    const meanDegree = this.degrees.reduce((sum, degree) => sum + degree, 0) / size;
    const [scaleX, scaleY] = [width, height].map((room, axis) => {
      const reach = Math.max(1e-6, ...this.positions.filter((_, i) => i % 2 === axis));
      return (room / 2 - 1.5 * typical - 4) / reach;
    });
    const scale = Math.min(scaleX, scaleY);
    this.points = Array.from(this.degrees, (degree, i) => ({
      x: width / 2 + scale * this.positions[2 * i],
      y: height / 2 + scale * this.positions[2 * i + 1],
      radius: Math.min(18, typical * (degree / meanDegree) ** 0.3),
    }));
    this.#drawTies();
    this.draw(this.#beliefs);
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

  #describe({ offsetX, offsetY }) {
    if (!this.#beliefs || !this.points) return "";
    const i = this.points.findLastIndex(({ x, y, radius }) => Math.hypot(x - offsetX, y - offsetY) <= radius + 2);
    if (i < 0) return "";
    const shares = this.#shares(i).map((share, v) => `variant ${v + 1}: ${Math.round(100 * share)} %`);
    return [`Speaker ${this.labels?.[i] ?? i}, k = ${this.degrees[i]}`, ...shares].join("\n");
  }

  #showKey() {
    const swatch = (background, className = "") => {
      const made = Object.assign(element("i"), { className });
      made.style.background = background;
      return made;
    };
    const [first, second] = this.colours;
    byId("variant-key").replaceChildren(
      ...(this.variants === 2
        ? ["variant 2", swatch(`linear-gradient(90deg, ${second}, rgb(${UNDECIDED}), ${first})`, "ramp"), "variant 1"]
        : ["variant", ...this.colours.slice(0, this.variants).flatMap((c, v) => [swatch(c), `${v + 1}`])]),
    );
  }
}
