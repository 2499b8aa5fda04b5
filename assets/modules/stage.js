// The live panels and their controls. Hands each scene to the panels, and each frame to those that move.

import { spell } from "./address.js";
import { Chart } from "./chart.js";
import { byId, count, showButton, throttled } from "./dom.js";
import { startExport } from "./export.js";
import { Form } from "./form.js";
import { Histogram } from "./histogram.js";
import { calm } from "./hurry.js";
import { NetworkView } from "./network.js";
import { notify, notifyOfLink, unusable } from "./notices.js";
import { OVERVIEW, Panels } from "./panels.js";
import { Player } from "./player.js";
import { isPresenting, presenter, shortcut, shortcutFor } from "./presenter.js";
import { Run } from "./run.js";
import { Simplex } from "./simplex.js";
import { SlowMotion } from "./slow.js";
import { Theory } from "./theory.js";
import { Trajectory } from "./trajectory.js";

const SLOW_PANELS = ["trajectory", "network", "interaction"];
// New text means a new layout, which is too costly for every frame.
const CLOCK_MS = 200;
const PIN = "pin.";

export class Stage {
  /** What api/scene must know of the view. */
  #view = {};
  #beforeSlow = OVERVIEW;

  /** `onChange()` is called whenever `describe()` may give something new. */
  constructor({ stops, speed, speeds, templates, colours, release }, onChange) {
    Object.assign(this, { usualSpeed: speed, speeds, onChange });
    const chart = (id) => new Chart(byId(id), templates);
    this.form = new Form({
      stops,
      route: "scene",
      extra: () => ({ network_key: this.form.scene?.networkKey, pin: this.form.scene?.pin, ...this.#view }),
      onScene: (...reply) => this.#showScene(...reply),
    });
    this.trajectory = new Trajectory(chart("trajectory"));
    this.simplex = new Simplex(chart("simplex"));
    this.histogram = new Histogram(chart("histogram"), this.simplex);
    this.theory = new Theory(chart("phase-diagram"), (reply) => this.histogram.setTheory(reply));
    this.reduced = chart("reduced-network");
    this.network = new NetworkView(byId("network-view"), colours, (...planted) => this.run.plant(...planted));
    this.player = new Player(speed, (frames, restarted) => this.#showFrames(frames, restarted));
    this.slow = new SlowMotion(this.player, this.network, colours);
    this.run = new Run(this);
    this.panels = new Panels(() => this.#showPanels());
    startExport({ release, run: () => this.form.scene && this.run.describe(), pinned: () => this.form.scene.pin, extras: [this.network] });
    this.theory.phase.onLogClick((r, q) => this.form.request({ point: [r, q], gesture: "moved" }));
    this.#connectButtons();
    this.#connectPresenter();
  }

  /** Set everything up from a link's parameters. Resolves when the first frames are in. */
  open({ mode, panels, speed, theory, unit, until, ...rest }, playing) {
    const entries = Object.entries(rest);
    const edits = Object.fromEntries(entries.filter(([name]) => !name.startsWith(PIN)));
    const pins = entries.filter(([name]) => name.startsWith(PIN)).map(([name, text]) => [name.slice(PIN.length), text]);
    Object.assign(this.#view, { theory: ["off", "shmf"].includes(theory) ? theory : "on", unit, reduced: false });
    this.form.controls.set("show-reduced", { checked: false });
    this.trajectory.end = parseInt(until) > 0 ? parseInt(until) : null;
    this.player.speed = this.speeds.includes(Number(speed)) ? Number(speed) : this.usualSpeed;
    this.form.controls.set("speed-menu", { value: String(this.player.speed) });
    this.panels.text = panels;
    const isKnown = {
      panels: panels?.split(",").every((name) => this.panels.has(name)),
      speed: Number(speed) === this.player.speed,
      theory: theory === this.#view.theory,
      until: this.trajectory.end !== null,
    };
    for (const [name, text] of Object.entries({ panels, speed, theory, until })) {
      notifyOfLink(name, text && !isKnown[name] ? unusable(name, text) : "");
    }
    this.#play(playing);
    return this.form.openLink(edits, { fresh: true, pin: null, pin_edits: pins.length ? Object.fromEntries(pins) : null });
  }

  /** Stop computing, and show nothing. */
  close() {
    this.#play(false);
    this.panels.show([]);
    document.body.classList.remove("stage-alone");
  }

  /** The query strings of a link that `open` takes. */
  describe(undoEnlarging = false) {
    const { scene } = this.form;
    if (!scene) return null;
    const view = {
      panels: undoEnlarging && OVERVIEW.includes(this.panels.text) ? null : this.panels.text,
      speed: this.player.speed === this.usualSpeed ? null : this.player.speed,
      theory: this.#view.theory === "on" ? null : this.#view.theory,
      until: this.trajectory.end,
      unit: scene.unit ? scene.units[scene.unit] : null,
    };
    const pins = Object.entries(scene.pinEdits).map(([name, text]) => [PIN + name, text]);
    return [scene.query, spell({ ...Object.fromEntries(pins), ...view })];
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
      "speed-menu": (speed) => {
        this.player.setSpeed(Number(speed));
        notifyOfLink("speed", "");
        this.onChange();
      },
      "show-reduced": (reduced) => look({ reduced }),
      "unit-menu": (unit) => look({ unit }),
    });
  }

  #connectButtons() {
    const buttons = {
      play: () => this.#play(!this.player.playing),
      step: () => {
        this.#play(false);
        if (this.slow.isOn) this.slow.step();
        else this.player.advance();
      },
      reset: () => this.#again(() => this.run.restart(this.form.scene)),
      "new-seed": () => this.#again(() => this.form.request({ edits: { seed: "" }, gesture: "typed" })),
      pin: () => this.form.request((scene) => ({ gesture: "moved", ...(scene?.pin ? { pin: null } : { pin_edits: {} }) })),
      slow: () => this.#toggleSlowMotion(),
    };
    for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
    for (const id of ["play", "step", "reset"]) byId(id).addEventListener("click", () => this.form.retry());
  }

  #connectPresenter() {
    shortcutFor("play", " ", "Play or pause", "Space");
    shortcutFor("step", ".", "One step");
    shortcutFor("reset", "r", "Reset");
    shortcutFor("new-seed", "n", "New seed");
    shortcut(["c"], "C", "Pin the run to compare, or unpin it", () => byId("pin").click());
    const whileOpen = (action) => (key) => this.panels.shown.length && action(key);
    shortcut(["s"], "S", "Slow motion", whileOpen(() => this.#toggleSlowMotion()));
    shortcut([..."1234"], "1 to 4", "Enlarge a panel", whileOpen((key) => this.panels.enlarge(OVERVIEW[key - 1])));
    shortcut(["0"], "0", "All four panels", whileOpen(() => this.panels.show(OVERVIEW)));
    shortcut(["h"], "H", "Hide or show the side panel", () => document.body.classList.toggle("stage-alone"));
    presenter.addEventListener("change", () => {
      if (isPresenting() && !this.panels.text) this.panels.enlarge("trajectory");
      else if (!isPresenting() && this.panels.isEnlarged) this.panels.restore();
    });
  }

  #toggleSlowMotion() {
    if (this.slow.isOn) return this.panels.show(this.#beforeSlow);
    this.#beforeSlow = this.panels.shown;
    this.panels.show(isPresenting() ? SLOW_PANELS.slice(1) : SLOW_PANELS);
  }

  /** A run that has paused itself at its end plays again when it is started again. */
  async #again(restart) {
    if (!this.form.scene) return;
    const hasEnded = this.player.current?.t >= (this.trajectory.end ?? Infinity);
    await restart();
    if (hasEnded) this.#play(true);
  }

  #play(playing) {
    this.player.playing = playing;
    this.slow.keepTime();
    this.#showStandstill();
    showButton(byId("play"), ...(playing ? ["pause", "Pause"] : ["play", "Play"]));
    notify("stillness", "");
  }

  /** What is out of sight is not computed. */
  #showPanels() {
    notifyOfLink("panels", "");
    this.slow.isOn = this.panels.has("interaction");
    if (this.player.current && !this.slow.isOn) this.network.draw(this.player.current.speakers);
    this.histogram.isWanted = this.panels.has("histogram");
    this.theory.wantsBoundary = this.panels.has("phase");
    this.onChange();
  }

  /** Resolves when the first frames are in; otherwise a fast drag would outrun every batch. */
  #showScene(scene, before, change) {
    // The frames are asked for first, so that they are on their way while the panels are drawn.
    const frames = this.run.follow(scene, before, change);
    if ((scene.query !== before?.query || this.slow.hasFailed) && this.slow.isOn) this.slow.refresh();
    notify("engines", scene.warnings.join(" "));
    byId("pin").ariaPressed = Boolean(scene.pin);
    this.form.controls.set("unit-menu", { data: scene.units, value: scene.units[scene.unit] });
    if (scene.splitClasses !== before?.splitClasses) {
      this.trajectory.byClass = scene.splitClasses;
      this.form.controls.set("by-class", { checked: scene.splitClasses });
    }
    for (const panel of [this.trajectory, this.network, this.histogram, this.simplex, this.theory]) {
      panel.setScene(scene);
    }
    this.reduced.drawOrHide(scene.figures.reduced);
    // The address changes together with the controls.
    Promise.resolve(calm()).then(this.onChange);
    return frames;
  }

  #showFrames(frames, restarted) {
    const { current, pace } = this.player;
    if (this.trajectory.endsWithin(frames)) this.#play(false);
    this.trajectory.add(frames, pace);
    this.simplex.add(frames, restarted);
    if (this.slow.isOn) this.slow.refresh();
    else if (this.panels.has("network")) this.network.draw(current.speakers);
    if (this.player.playing && !restarted) this.#showClockSoon();
    else this.#showStandstill();
  }

  /** What is redrawn only now and then is brought up to date. */
  #showStandstill() {
    this.trajectory.redraw();
    this.#showClock();
  }

  #showClockSoon = throttled(CLOCK_MS, () => this.#showClock());

  #showClock() {
    const { current, pace, speed } = this.player;
    if (current) byId("clock").textContent = `t = ${count(current.t)}${pace < speed ? `, held to ${count(pace)} / s` : ""}`;
  }
}
