// The Explore page: hands each scene to the panels, and each frame of the run to those that move.

import { Chart, plotlyLoaded } from "./chart.js";
import { startExport } from "./export.js";
import { Form } from "./form.js";
import { Histogram } from "./histogram.js";
import { History } from "./history.js";
import { NetworkView } from "./network.js";
import { Player } from "./player.js";
import { byId, count, notify, showButton, startShell } from "./shell.js";
import { Simplex } from "./simplex.js";
import { Theory } from "./theory.js";
import { Trajectory } from "./trajectory.js";

/** Returns the function that receives the controls' values from Dash. */
export async function start(settings) {
  await plotlyLoaded();
  startShell();
  const page = new Explore(settings);
  page.form.openAddress();
  return page.listener();
}

class Explore {
  #view = {};
  #history = new History();
  #replaying = false;

  constructor({ stops, speed, templates, colours, release }) {
    const chart = (id) => new Chart(byId(id), templates);
    this.form = new Form({
      stops,
      route: "scene",
      extra: () => ({ network_key: this.form.scene?.networkKey, ...this.#view }),
      onScene: (...reply) => this.#showScene(...reply),
    });
    this.trajectory = new Trajectory(chart("trajectory"));
    this.simplex = new Simplex(chart("simplex"));
    this.histogram = new Histogram(chart("histogram"), this.simplex);
    this.theory = new Theory(chart("phase-diagram"), (reply) => this.histogram.setTheory(reply));
    this.reduced = chart("reduced-network");
    this.network = new NetworkView(byId("network-view"), colours, (speaker, variant) => {
      this.#takeOver();
      this.#plant(speaker, variant);
    });
    this.player = new Player(speed, (frames, restarted) => this.#showFrames(frames, restarted));
    this.player.onHalt = () => this.#replay();
    const run = () => this.#history.upTo(this.player.current?.t ?? 0, this.form.scene.query);
    startExport({ release, run, extras: [this.network] });

    this.theory.phase.onLogClick((r, q) => this.form.request({ point: [r, q], gesture: "moved" }));
    const buttons = {
      play: () => (this.player.playing = !this.player.playing),
      step: () => this.player.step(),
      reset: () => this.form.scene && this.#restart(this.form.scene.query),
      "new-seed": () => this.form.request({ edits: { seed: "" }, gesture: "typed" }),
    };
    for (const [id, action] of Object.entries(buttons)) {
      byId(id).addEventListener("click", () => {
        action();
        showButton(byId("play"), ...(this.player.playing ? ["pause", "Pause"] : ["play", "Play"]));
      });
    }
  }

  listener() {
    const look = (view) => {
      Object.assign(this.#view, view);
      this.form.request({ gesture: "moved" });
    };
    return this.form.listener({
      "by-class": (checked) => {
        this.trajectory.byClass = checked;
        this.trajectory.redraw();
      },
      "speed-menu": (speed) => this.player.setSpeed(Number(speed)),
      "show-reduced": (reduced) => look({ reduced }),
      "unit-menu": (unit) => look({ unit }),
    });
  }

  /** Resolves when the first frames are in; otherwise a fast drag would outrun every batch. */
  #showScene(scene, before, change) {
    // The frames are asked for first, so that they are on their way while the panels are drawn.
    let frames = null;
    if (scene.runKey !== before?.runKey || change.preset || change.fresh) {
      frames = this.#restart(scene.query, scene.script);
    } else if (scene.query !== before.query) {
      this.#record(before, scene);
      frames = this.player.retune(scene.query);
    }
    notify("engines", scene.warnings.join(" "));
    this.form.controls.set("unit-menu", { data: scene.units, value: scene.units[scene.unit] });
    if (scene.splitClasses !== before?.splitClasses) {
      this.trajectory.byClass = scene.splitClasses;
      this.form.controls.set("by-class", { checked: scene.splitClasses });
    }
    for (const panel of [this.trajectory, this.network, this.histogram, this.simplex, this.theory]) {
      panel.setScene(scene);
    }
    this.reduced.drawOrHide(scene.figures.reduced);
    return frames;
  }

  #restart(query, script = []) {
    this.trajectory.clear();
    this.network.followed = null;
    this.#history.restart(query, script);
    this.player.until = script[0]?.t ?? null;
    return this.player.restart(query);
  }

  #record(before, { query, marks }) {
    const changed = Object.keys({ ...before.marks, ...marks }).filter((name) => marks[name] !== before.marks[name]);
    const text = changed.map((name) => marks[name]).filter(Boolean).join(", ");
    const t = this.player.current?.t ?? 0;
    if (!changed.length) return;
    this.#history.changed(t, query, text || "settings changed");
    if (!this.#replaying) this.#takeOver();
    if (this.player.current) this.trajectory.mark(t, changed.join(), text);
  }

  #plant(speaker, variant) {
    const { t } = this.player.current;
    this.#history.planted(t, this.network.label(speaker), variant);
    this.trajectory.mark(t, `plant ${speaker}`, `variant ${variant} planted`);
    this.trajectory.follow(this.network.label(speaker));
    this.network.followed = speaker;
    return this.player.plant(speaker, variant);
  }

  /** The run has reached a saved scenario's next change. */
  async #replay() {
    if (this.#replaying) return;
    this.#replaying = true;
    const { script } = this.#history;
    const { edits, plant, variant } = script.shift();
    if (Object.keys(edits).length) await this.form.request({ edits, gesture: "typed" });
    const isCurrent = () => script === this.#history.script;
    const speaker = plant === null || !isCurrent() ? -1 : this.network.find(plant);
    if (speaker >= 0) await this.#plant(speaker, variant);
    if (isCurrent()) this.player.until = script[0]?.t ?? null;
    this.#replaying = false;
  }

  /** Once the visitor steps in, a saved scenario's later changes no longer happen. */
  #takeOver() {
    this.#history.script = [];
    this.player.until = null;
  }

  #showFrames(frames, restarted) {
    const { current, pace, speed } = this.player;
    this.trajectory.add(frames, pace);
    this.simplex.add(frames, restarted);
    this.network.draw(current.speakers);
    byId("clock").textContent = `t = ${count(current.t)}${pace < speed ? `, held to ${count(pace)} / s` : ""}`;
  }
}
