// The Phase diagram page: a map of simulations under the theory's curves, and a sweep beside it.

import { addressOf, describeWith, opened, spell, writeAddress } from "./address.js";
import { Boundary } from "./boundary.js";
import { Chart, plotlyLoaded } from "./chart.js";
import { Cursor } from "./cursor.js";
import { startExport } from "./export.js";
import { Form } from "./form.js";
import { plain } from "./formats.js";
import { byId, throttled } from "./dom.js";
import { startShell } from "./shell.js";
import { Survey } from "./survey.js";

const REDRAW_MS = 120;

const openInExplore = (cell) => cell && location.assign(addressOf("./", cell.link));

/** Returns the function that receives the controls' values from Dash. */
export async function start({ stops, defaults, suggested, templates, release }) {
  await plotlyLoaded();
  startShell();
  const map = new Panel("map", new Chart(byId("phase-map"), templates), fillMap);
  const sweep = new Panel("sweep", new Chart(byId("sweep-chart"), templates), fillSweep);
  const form = new Form({
    stops,
    route: "phase/scene",
    onScene: ({ wishes, locked }) => {
      map.survey.open({ wishes: without(wishes, "N", "q", "T") });
      if (locked.includes(swept.name)) vary("q");
      else vary(swept.name, swept.values);
    },
  });

  // The address spells the sweep as the command line does: vary=q=0.001,0.01.
  const { vary: spelled, ...parameters } = opened;
  const [, linked, values] = /^(\w+)=(.*)$/.exec(spelled) ?? [];
  let swept = Object.hasOwn(suggested, linked) ? { name: linked, values } : { name: "N" };

  function vary(name, values = suggested[name]) {
    swept = { name, values };
    form.controls.set("parameter-menu", { value: name });
    form.controls.set("values-box", { value: values });
    writeAddress();
    sweep.survey.open({ wishes: without(form.scene.wishes, name), ...swept });
  }

  form.onSweep = (saved) => (swept = saved);
  describeWith(() => form.scene && [form.scene.query, spell({ vary: `${swept.name}=${swept.values}` })]);
  form.openLink({ ...defaults, ...parameters });
  startExport({ release, run: () => form.scene && ({ query: form.scene.query, vary: swept }) });

  map.chart.onLogClick((r, q) => {
    const { x, y } = map.chart.figure.data[0];
    const [column, row] = [x.findLastIndex((edge) => edge <= r), y.findLastIndex((edge) => edge <= q)];
    openInExplore(map.survey.plan?.cells.find((cell) => cell.row === row && cell.column === column));
  });
  sweep.chart.onPointClick((index) => openInExplore(sweep.survey.plan?.cells[index]));

  return form.listener({
    "map_outcome-menu": (outcome) => map.show(outcome),
    "sweep_outcome-menu": (outcome) => sweep.show(outcome),
    "parameter-menu": (name) => vary(name),
    "values-box": (values) => vary(swept.name, values),
  });
}

/** Leaving out what a survey sets itself means that moving that slider does not restart it. */
function without(wishes, ...names) {
  return Object.fromEntries(Object.entries(wishes).filter(([name]) => !names.includes(name)));
}

class Panel {
  #outcome = "variance";
  #boundary = new Boundary(() => this.show());

  constructor(name, chart, fill) {
    Object.assign(this, { name, chart, fill });
    this.survey = new Survey(name, { withTheory: name === "sweep", onChange: () => this.show() });
    // In reading order from the bottom left, so that Up moves up the map.
    const cells = () => [...(this.survey.plan?.cells ?? [])].sort((a, b) => a.row - b.row || a.column - b.column || 0);
    new Cursor(chart.box, {
      count: () => cells().length,
      stride: () => cells().filter(({ row }) => row === 0).length || 1,
      describe: (index) => `${this.#describe(cells()[index])}\nEnter opens it in Explore`,
      pick: (index) => openInExplore(cells()[index]),
    });
  }

  show(outcome = this.#outcome) {
    this.#outcome = outcome;
    this.#redraw();
  }

  #describe({ summary, where }) {
    const unmeasured = `N = ${where.N}, λ = ${where.lam}, q = ${where.q}: not measured yet`;
    return summary ? plain(summary[this.#outcome].text.replaceAll("<br>", "\n")).trim() : unmeasured;
  }

  #redraw = throttled(REDRAW_MS, () => this.#draw());

  #draw() {
    const { figures, cells, message = "", boundaryQueries = [] } = this.survey.plan ?? {};
    if (this.name === "sweep") byId("values-message").textContent = message;
    // What is on screen belongs to other settings until the new plan is in.
    this.chart.box.setAttribute("aria-busy", !figures);
    this.#boundary.trace(boundaryQueries);
    if (!figures) return;
    const { data, layout } = figures[this.#outcome];
    const results = cells.map((cell) => ({ ...cell, ...cell.summary?.[this.#outcome] }));
    const outcome = this.#outcome;
    this.chart.table = () => [
      [...Object.keys(results[0].where), outcome, `${outcome}_error`, "no_consensus"],
      ...results.map(({ where, value, error, unfinished }) => [...Object.values(where), value, error, unfinished]),
    ];
    this.chart.draw({ data: this.#boundary.fill(this.fill(data, results)), layout });
  }
}

function fillMap([heat, ...curves], results) {
  const grid = (key) => {
    const rows = heat.y.slice(1).map(() => heat.x.slice(1).map(() => null));
    for (const result of results) rows[result.row][result.column] = result[key] ?? null;
    return rows;
  };
  return [{ ...heat, z: grid("value"), text: grid("text") }, ...curves];
}

function fillSweep([measured, exact], results) {
  const column = (key, missing = null) => results.map((result) => result[key] ?? missing);
  const points = {
    ...measured,
    y: column("value"),
    error_y: { array: column("error"), thickness: 1.5 },
    marker: { ...measured.marker, symbol: column("symbol", "circle") },
    text: column("text"),
    hovertemplate: "%{text}<extra></extra>",
  };
  const known = column("exact").some((value) => value !== null);
  return known ? [points, { ...exact, y: column("exact") }] : [points];
}
