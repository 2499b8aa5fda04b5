// The histogram, filled a few runs at a time and abandoned when the scenario changes.

import { decode, post } from "./api.js";
import { byId, count, element, showRefusal } from "./shell.js";

// Wait out a drag, rather than start runs for every value that it passes.
const SETTLE_MS = 80;
const REDRAW_MS = 150;
const FEW_RUNS = 30;

export class Histogram {
  #tallies = {};
  #timer = null;

  constructor(chart, simplex) {
    this.chart = chart;
    this.simplex = simplex;
  }

  setScene(scene) {
    const changed = scene.query !== this.scene?.query;
    this.scene = scene;
    this.redraw();
    if (!changed) return;
    const tallies = Object.fromEntries(scene.engines.map((name) => [name, { runs: 0, clips: 0, ends: [] }]));
    this.#tallies = tallies;
    setTimeout(() => this.#fill(scene, tallies).catch(showRefusal), SETTLE_MS);
  }

  async #fill({ query, values }, tallies) {
    const wanted = () => tallies === this.#tallies;
    const spent = Object.fromEntries(Object.keys(tallies).map((engine) => [engine, 0]));
    for (;;) {
      // Engines share the time equally, so that a slow one does not hold back a quick one.
      const [engine] = Object.keys(tallies)
        .filter((name) => tallies[name].runs < Number(values.replicas))
        .sort((a, b) => spent[a] - spent[b]);
      if (!engine) return;
      // Nobody is looking at a hidden tab, and it gets no animation frames.
      if (document.hidden) await new Promise(requestAnimationFrame);
      const tally = tallies[engine];
      const request = { query, engine, first: tally.runs, unfinished: tally.unfinished };
      const reply = await post("histogram", request, wanted);
      if (!reply) return;
      spent[engine]++;
      add(tally, reply);
      this.redraw();
    }
  }

  redraw() {
    this.#timer ??= setTimeout(() => {
      this.#timer = null;
      this.#draw();
      this.#describe();
      this.simplex.setEnds(this.#tallies);
    }, REDRAW_MS);
  }

  #draw() {
    const { data, layout } = this.scene.figures.histogram;
    let top = layout.yaxis.range[1];
    const hasCurve = data.some((trace) => !trace.meta);
    const traces = data.map((trace) => {
      const tally = this.#tallies[trace.meta?.engine];
      if (!tally?.runs) return trace;
      const bins = trace.x.length;
      const counts = tally.counts.slice(this.scene.unit * bins, (this.scene.unit + 1) * bins);
      const y = Array.from(counts, (runs) => (runs * bins) / tally.runs);
      // A handful of runs makes spikes that would flatten everything else.
      if (tally.runs >= Math.min(FEW_RUNS, this.scene.values.replicas) || !hasCurve) {
        top = Math.max(top, 1.08 * Math.max(...y));
      }
      return { ...trace, y };
    });
    this.chart.draw({ data: traces, layout: { ...layout, yaxis: { ...layout.yaxis, range: [0, top] } } });
  }

  #describe() {
    const { figures, values, units, variances, caveats } = this.scene;
    const engines = figures.histogram.data
      .filter(({ meta }) => meta)
      .map(({ name, meta }) => ({ name, ...this.#tallies[meta.engine] }));
    const goal = Number(values.replicas);
    byId("histogram-progress").textContent = engines.every(({ runs }) => runs === goal)
      ? `${count(goal)} runs each`
      : `${engines.map(({ runs }) => count(runs)).join(" · ")} of ${count(goal)} runs`;

    const measured = engines
      .filter(({ runs }) => runs > 1)
      .map(({ name, runs, sums }) => {
        const [sum, squares] = [sums[this.scene.unit], sums[units.length + this.scene.unit]];
        return [name, Math.max(0, (squares - (sum * sum) / runs) / (runs - 1))];
      });
    const listed = [...measured, ...Object.entries(variances)].map(([name, value]) => `${name} ${digits(value)}`);
    const clipped = engines
      .filter(({ clips }) => clips)
      .map(({ name, clips }) => `${name} left [0, 1] and was clipped ${count(clips)} times.`);
    const [plain, ...warnings] = caveats;
    byId("histogram-note").replaceChildren(
      listed.length ? `Variance: ${listed.join(", ")}. ` : "",
      `${plain} `,
      element("strong", [...warnings, ...clipped].join(" ")),
    );
  }
}

const digits = (value) => (value < 1e-12 ? "0" : value.toPrecision(3));

function add(tally, { runs, clips, counts, sums, ends, unfinished }) {
  tally.unfinished = unfinished;
  tally.clips += clips;
  if (!runs) return;
  tally.runs += runs;
  tally.ends.push(...ends);
  tally.counts = decode(counts, Uint32Array).map((value, i) => value + (tally.counts?.[i] ?? 0));
  tally.sums = decode(sums, Float64Array).map((value, i) => value + (tally.sums?.[i] ?? 0));
}
