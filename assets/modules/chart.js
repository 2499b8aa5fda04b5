// A Plotly figure that follows the theme and the size of its box.

import { onThemeChange, theme } from "./dom.js";
import { calm } from "./hurry.js";
import { isPresenting, presenter } from "./presenter.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false };

// On a projector, type grows with the chart: by 1 for each so many pixels of height.
const HEIGHT_PER_SCALE = 340;
const LARGEST_TYPE = 2.2;
// In a chart narrower than this, the usual type and margins would crowd out the data.
const NARROW = 400;
const NARROW_TYPE = 0.88;

const EXPORT_SIZE = { width: 760, height: 440 };

/** Every chart on the page. */
export const charts = [];

/** A user's label, with nothing left in it that Plotly would read as markup. */
export const literal = (text) => text.replace(/[&<>$]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export async function plotlyLoaded() {
  if (window.Plotly) return;
  const script = document.getElementById("plotly-script");
  await new Promise((resolve) => script.addEventListener("load", resolve));
}

export class Chart {
  constructor(box, templates) {
    this.box = box;
    this.plot = box.firstElementChild;
    this.templates = templates;
    charts.push(this);
    new ResizeObserver(() => this.#render()).observe(box);
    onThemeChange(() => this.#render());
    presenter.addEventListener("change", () => this.#render());
  }

  draw(figure) {
    this.figure = figure;
    if (!calm()) return this.#render();
    calm().then(() => setTimeout(() => this.figure === figure && this.#render()));
  }

  /** For print, so in the light theme and at one size, whatever is on screen. */
  async svg() {
    const layout = { ...this.figure.layout, template: this.templates.light };
    const figure = JSON.parse(JSON.stringify({ data: this.figure.data, layout }));
    return window.Plotly.toImage(figure, { format: "svg", imageDataOnly: true, ...EXPORT_SIZE });
  }

  drawOrHide(figure) {
    this.box.hidden = !figure;
    for (const around of [".card", ".panels"]) this.box.closest(around).classList.toggle("with-extra", Boolean(figure));
    this.draw(figure);
  }

  /** Calls `listener(x, y)` for a click anywhere between two logarithmic axes. */
  onLogClick(listener) {
    this.box.addEventListener("click", ({ clientX, clientY }) => {
      const area = this.plot.querySelector(".nsewdrag")?.getBoundingClientRect();
      if (!area) return;
      const shares = [(clientX - area.left) / area.width, (area.bottom - clientY) / area.height];
      if (shares.some((share) => share < 0 || share > 1)) return;
      const { xaxis, yaxis } = this.figure.layout;
      listener(...[xaxis, yaxis].map(({ range: [from, to] }, i) => 10 ** (from + shares[i] * (to - from))));
    });
  }

  /** Calls `listener(index)` for a click on a point. */
  onPointClick(listener) {
    this.pointListener = listener;
  }

  #render() {
    const { clientWidth: width, clientHeight: height } = this.box;
    if (!this.figure || !width || !height) return;
    const layout = { ...this.figure.layout, width, height, dragmode: false };
    layout.template = this.templates[theme()];
    // A new revision would undo the visitor's clicks on the legend.
    layout.uirevision = this.figure.data.map((trace) => trace.legendgroup ?? trace.type).join();
    let { data } = this.figure;
    if (width < NARROW) {
      layout.template = scaled(layout.template, NARROW_TYPE);
    } else if (isPresenting()) {
      const scale = Math.min(LARGEST_TYPE, Math.max(1.1, height / HEIGHT_PER_SCALE));
      layout.template = scaled(layout.template, scale);
      data = data.map((trace) => (trace.line?.width ? { ...trace, line: { ...trace.line, width: scale * trace.line.width } } : trace));
    }
    window.Plotly.react(this.plot, data, layout, CONFIG);
    this.onRender?.();
    if (this.pointListener) {
      this.plot.removeAllListeners("plotly_click");
      this.plot.on("plotly_click", ({ points }) => this.pointListener(points[0].pointIndex));
    }
  }
}

/** A template with its type and margins scaled. */
function scaled(template, scale) {
  const isLength = (key) => ["size", "standoff", "l", "r", "t", "b"].includes(key);
  return JSON.parse(JSON.stringify(template), (key, value) => (isLength(key) ? scale * value : value));
}
