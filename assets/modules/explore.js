// The Explore page: hands each scene to the panels, and each frame of the run to those that move.

import { Chart, plotlyLoaded } from "./chart.js";
import { Form } from "./form.js";
import { Histogram } from "./histogram.js";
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

  constructor({ stops, speed, templates, colours }) {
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
    this.network = new NetworkView(byId("network-view"), colours);
    this.player = new Player(speed, (frames, restarted) => this.#showFrames(frames, restarted));

    this.theory.phase.onLogClick((r, q) => this.form.request({ point: [r, q], gesture: "moved" }));
    const buttons = {
      play: () => (this.player.playing = !this.player.playing),
      step: () => this.player.step(),
      reset: () => this.form.scene && this.player.restart(),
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
    if (scene.runKey !== before?.runKey || change.preset) {
      this.trajectory.clear();
      frames = this.player.restart(scene.query);
    } else if (scene.query !== before.query) {
      this.#mark(before, scene);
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

  #mark(before, { marks }) {
    const changed = Object.keys(marks).filter((name) => marks[name] !== before.marks[name]);
    if (!changed.length || !this.player.current) return;
    this.trajectory.mark(this.player.current.t, changed.join(), changed.map((name) => marks[name]).join(", "));
  }

  #showFrames(frames, restarted) {
    const { current, pace, speed } = this.player;
    if (restarted) this.trajectory.clear();
    this.trajectory.add(frames, pace);
    this.simplex.add(frames, restarted);
    this.network.draw(current.speakers);
    byId("clock").textContent = `t = ${count(current.t)}${pace < speed ? `, held to ${count(pace)} / s` : ""}`;
  }
}
