// The Explore page: turns what the visitor does into scenes, and hands each scene to the panels.

import { post } from "./api.js";
import { Chart, plotlyLoaded } from "./chart.js";
import { Controls } from "./controls.js";
import { Histogram } from "./histogram.js";
import { NetworkView } from "./network.js";
import { Player } from "./player.js";
import { byId, count, element, notify, showRefusal, startShell } from "./shell.js";
import { Simplex } from "./simplex.js";
import { Trajectory } from "./trajectory.js";

// Safari refuses more than about three changes of address a second.
const ADDRESS_MS = 350;

/** Returns the function that receives the controls' values from Dash. */
export async function start(settings) {
  await plotlyLoaded();
  startShell();
  const page = new Explore(settings);
  page.request({ edits: Object.fromEntries(new URLSearchParams(location.search)), gesture: "link" });
  return (id, value) => page.onInput(id, value);
}

class Explore {
  #scene = null;
  #view = {};
  #waiting = [];
  #working = false;
  #addressTimer = null;
  #addressWritten = -Infinity;

  constructor({ stops, speed, templates, colours }) {
    const chart = (id) => new Chart(byId(id), templates);
    this.controls = new Controls(stops);
    this.trajectory = new Trajectory(chart("trajectory"));
    this.simplex = new Simplex(chart("simplex"));
    this.histogram = new Histogram(chart("histogram"), this.simplex);
    this.reduced = chart("reduced-network");
    this.phase = chart("phase-diagram");
    this.network = new NetworkView(byId("network-view"), colours);
    this.player = new Player(speed, (frames, restarted) => this.#showFrames(frames, restarted));

    this.phase.onLogClick((r, q) => this.request({ point: [r, q], gesture: "moved" }));
    const buttons = {
      play: () => (this.player.playing = !this.player.playing),
      step: () => this.player.step(),
      reset: () => this.#scene && this.player.restart(),
      "new-seed": () => this.request({ edits: { seed: "" }, gesture: "typed" }),
    };
    for (const [id, action] of Object.entries(buttons)) {
      byId(id).addEventListener("click", () => {
        action();
        this.#showPlaying();
      });
    }
  }

  onInput(id, value) {
    if (!this.#scene || !this.controls.isNews(id, value)) return;
    const [name, kind] = id.split("-");
    if (id === "by-class") {
      this.trajectory.byClass = value;
      this.trajectory.redraw();
    } else if (name === "speed") {
      this.player.setSpeed(Number(value));
    } else if (id === "show-reduced" || name === "unit") {
      this.#view[name === "unit" ? "unit" : "reduced"] = value;
      this.request({ gesture: "moved" });
    } else if (name === "preset") {
      this.request({ preset: value, gesture: "moved" });
    } else if (kind === "box") {
      this.request({ edits: { [name]: value }, gesture: "typed" });
    } else if (kind) {
      const text = kind === "slider" ? String(this.controls.stops[name][value]) : value;
      this.request({ edits: { [name]: text }, gesture: "moved" }, name);
    }
  }

  /** Changes are sent one at a time and in order. Of a drag, only the latest value waits. */
  async request(change, dragged = null) {
    if (dragged && this.#waiting.at(-1)?.dragged === dragged) this.#waiting.pop();
    this.#waiting.push({ change, dragged });
    if (this.#working) return;
    this.#working = true;
    try {
      while (this.#waiting.length) await this.#apply(this.#waiting.shift()).catch(showRefusal);
    } finally {
      this.#working = false;
    }
  }

  async #apply({ change, dragged }) {
    const before = this.#scene;
    const known = { wishes: before?.wishes, network_key: before?.networkKey };
    const scene = await post("scene", { ...change, ...known, ...this.#view });
    this.#scene = scene;
    notify("refusal", "");
    notify("engines", scene.warnings.join(" "));

    // The frames are asked for first, so that they are on their way while the panels are drawn.
    let frames = null;
    if (scene.runKey !== before?.runKey || change.preset) {
      this.trajectory.clear();
      frames = this.player.restart(scene.query);
    } else if (scene.query !== before.query) {
      this.#mark(before, scene);
      frames = this.player.retune(scene.query);
    }
    this.trajectory.setScene(scene);
    this.trajectory.redraw();
    this.network.setScene(scene);
    this.#showUnits(before, scene);
    this.histogram.setScene(scene);
    this.simplex.setScene(scene);
    this.reduced.drawOrHide(scene.figures.reduced);
    this.controls.show(scene, new Set([dragged, ...this.#waiting.map((next) => next.dragged)]));
    const [headline, reason] = scene.verdict;
    byId("verdict").replaceChildren(element("strong", `${headline}:`), ` ${reason}`);
    this.#writeAddress();
    this.phase.draw(scene.figures.phase);
    // Otherwise a fast drag would make every batch stale before it arrived.
    await frames;
  }

  #mark(before, scene) {
    const changed = Object.keys(scene.marks).filter((name) => scene.marks[name] !== before.marks[name]);
    if (!changed.length || !this.player.current) return;
    this.trajectory.mark(this.player.current.t, changed.join(), changed.map((name) => scene.marks[name]).join(", "));
  }

  #showUnits(before, { units, unit, splitClasses }) {
    this.controls.set("unit-menu", { data: units, value: units[unit] });
    if (splitClasses !== before?.splitClasses) {
      this.trajectory.byClass = splitClasses;
      this.controls.set("by-class", { checked: splitClasses });
    }
  }

  #writeAddress() {
    const write = () => {
      this.#addressTimer = null;
      this.#addressWritten = performance.now();
      history.replaceState(null, "", `?${this.#scene.query}`);
    };
    const wait = this.#addressWritten + ADDRESS_MS - performance.now();
    if (wait <= 0) write();
    else this.#addressTimer ??= setTimeout(write, wait);
  }

  #showFrames(frames, restarted) {
    const { current, pace, speed } = this.player;
    if (restarted) this.trajectory.clear();
    this.trajectory.add(frames, pace);
    this.simplex.add(frames, restarted);
    this.network.draw(current.speakers);
    byId("clock").textContent = `t = ${count(current.t)}${pace < speed ? `, held to ${count(pace)} / s` : ""}`;
  }

  #showPlaying() {
    const [icon, text] = byId("play").children;
    icon.className = `icon icon-${this.player.playing ? "pause" : "play"}`;
    text.textContent = this.player.playing ? "Pause" : "Play";
  }
}
