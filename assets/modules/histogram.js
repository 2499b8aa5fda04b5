// The histogram, filled a few runs at a time and abandoned when the scenario changes.

import { decode, post } from "./api.js";
import { byId, count, element, showRefusal, throttled } from "./shell.js";

// Wait out a drag, rather than start runs for every value that it passes.
const SETTLE_MS = 80;
const REDRAW_MS = 150;
const FEW_RUNS = 30;

export class Histogram {
  #tallies = {};
  #theory = { curves: [], height: 1, variances: {}, notes: [], warnings: [] };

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

  setTheory(theory) {
    this.#theory = theory;
    this.redraw();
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

  redraw = throttled(REDRAW_MS, () => {
    this.#draw();
    this.#describe();
    this.simplex.setEnds(this.#tallies);
  });

  /** For each engine on the chart, its tally and the chosen unit's part of it. */
  #samples() {
    const { figures, unit } = this.scene;
    return figures.histogram.data.map((trace) => {
      const tally = this.#tallies[trace.meta.engine];
      const bins = trace.x.length;
      const counts = Array.from(tally.counts?.slice(unit * bins, (unit + 1) * bins) ?? []);
      const size = counts.reduce((total, value) => total + value, 0);
      const [sum, squares] = tally.sums?.slice(2 * unit) ?? [];
      const variance = (squares - (sum * sum) / size) / (size - 1);
      return { ...tally, trace, size, variance, density: counts.map((value) => (value * bins) / size) };
    });
  }

  #draw() {
    const { layout } = this.scene.figures.histogram;
    const { curves, height } = this.#theory;
    const samples = this.#samples();
    // A handful of runs makes spikes that would flatten everything else.
    const enough = curves.length ? Math.min(FEW_RUNS, this.scene.values.replicas) : 1;
    const heights = samples.filter(({ runs }) => runs >= enough).flatMap(({ density }) => density);
    const yaxis = { ...layout.yaxis, range: [0, Math.max(height, 1.08 * Math.max(0, ...heights))] };
    const bars = samples.map(({ trace, density }) => ({ ...trace, y: density }));
    this.chart.draw({ data: [...bars, ...curves], layout: { ...layout, yaxis } });
  }

  #describe() {
    const samples = this.#samples();
    const goal = Number(this.scene.values.replicas);
    byId("histogram-progress").textContent = samples.every(({ runs }) => runs === goal)
      ? `${count(goal)} runs each`
      : `${samples.map(({ runs }) => count(runs)).join(" · ")} of ${count(goal)} runs`;

    byId("histogram-progress").title = samples.map(({ trace, runs }) => `${trace.name}: ${count(runs)}`).join(", ");

    const { variances, notes, warnings } = this.#theory;
    const measured = samples.filter(({ size }) => size > 1).map(({ trace, variance }) => [trace.name, variance]);
    const listed = [...measured, ...Object.entries(variances)].map(([name, value]) => `${name} ${digits(value)}`);
    const clipped = samples
      .filter(({ clips }) => clips)
      .map(({ trace, clips }) => `${trace.name} left [0, 1] and was clipped ${count(clips)} times.`);
    byId("histogram-note").replaceChildren(
      listed.length ? `Variance: ${listed.join(", ")}. ` : "",
      `${notes.join(" ")} `,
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
