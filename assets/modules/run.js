// The live run as a story: restarts, changes of settings, planted variants, and replays of them.

import { History } from "./history.js";

export class Run {
  #history = new History();
  #replaying = false;

  constructor({ form, player, trajectory, network }) {
    Object.assign(this, { form, player, trajectory, network });
    player.onHalt = () => this.#replay();
  }

  /** As api/save takes it. */
  describe() {
    return this.#history.upTo(this.player.current?.t ?? 0, this.form.scene.query);
  }

  /** Go from one scene to the next. Resolves when the first frames are in. */
  follow(scene, before, change) {
    if (scene.runKey !== before?.runKey || change.preset || change.fresh) return this.restart(scene, scene.script);
    if (scene.query === before.query && scene.pin === before.pin && !this.player.hasFailed) return null;
    if (scene.pin && !before.pin) this.trajectory.pin();
    this.#record(before, scene);
    return this.player.retune(scene);
  }

  restart(scene, script = []) {
    this.trajectory.clear();
    this.network.followed = null;
    this.#history.restart(scene.query, script);
    this.player.until = script[0]?.t ?? null;
    return this.player.restart(scene);
  }

  /** The visitor plants a variant. */
  plant(speaker, variant) {
    if (!this.player.current) return;
    this.#takeOver();
    this.#plant(speaker, variant);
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
}
