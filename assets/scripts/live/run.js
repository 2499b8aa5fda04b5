// The live run as a story: restarts, changes of settings, planted variants, and replays of them.

import { History } from "../../modules/history.js";

/** @typedef {{ kind: "restart" | "pin" } | { kind: "change", t: number, names: string, text: string } | ({ kind: "plant", t: number } & Messages.Plant)} RunEvent */

export class Run {
  #history = new History();
  #replaying = false;

  /**
   * @param {import("./scenes.js").Scenes} scenes
   * @param {import("./player.js").Player} player
   * @param {(event: RunEvent) => void} onEvent
   */
  constructor(scenes, player, onEvent) {
    this.scenes = scenes;
    this.player = player;
    this.onEvent = onEvent;
    player.onHalt = () => this.#replay();
  }

  /** @returns {Messages.Run | null} */
  describe() {
    const scene = this.scenes.latest;
    return scene && { ...this.#history.upTo(this.player.current?.t ?? 0, scene.query), pin: scene.pin };
  }

  /** @type {(scene: Messages.SceneReply, before: Messages.SceneReply | null, isFresh: boolean) => unknown} Resolves when the first frames are in. */
  follow(scene, before, isFresh) {
    const { player } = this;
    const isSameSpeed = player.speed === scene.view.speed;
    player.speed = scene.view.speed;
    if (isFresh || scene.runKey !== before?.runKey) return this.restart(scene, scene.changes);
    if (scene.query === before.query && scene.pin === before.pin && isSameSpeed && !player.hasFailed) return null;
    if (scene.pin && !before.pin) this.onEvent({ kind: "pin" });
    const changed = Object.keys({ ...before.marks, ...scene.marks }).filter((name) => scene.marks[name] !== before.marks[name]);
    if (changed.length) {
      const [t, text] = [player.current?.t ?? 0, changed.map((name) => scene.marks[name]).filter(Boolean).join(", ")];
      this.#history.changed(t, scene.query, text || "settings changed");
      if (!this.#replaying) this.#takeOver();
      if (player.current) this.onEvent({ kind: "change", t, names: changed.join(), text });
    }
    return player.retune(scene);
  }

  /** @type {(scene: Messages.SceneReply, changes?: Messages.SavedChange[]) => unknown} */
  restart(scene, changes = []) {
    this.onEvent({ kind: "restart" });
    this.#history.restart(scene.query, changes);
    this.player.until = changes[0]?.t ?? null;
    return this.player.restart(scene);
  }

  /** @param {Messages.Plant} plant By the visitor, or by a replay. */
  plant(plant, isReplay = false) {
    if (!this.player.current) return null;
    if (!isReplay) this.#takeOver();
    const { t } = this.player.current;
    this.#history.planted(t, plant.label, plant.variant);
    this.onEvent({ kind: "plant", t, ...plant });
    return this.player.plant(plant.speaker, plant.variant);
  }

  /** The run has reached a saved scenario's next change. */
  async #replay() {
    const { script } = this.#history;
    const next = this.#replaying ? null : script.shift();
    if (!next) return;
    this.#replaying = true;
    if (Object.keys(next.edits).length) await this.scenes.request({ edits: next.edits, gesture: "typed" });
    if (next.plant && script === this.#history.script) await this.plant(next.plant, true);
    if (script === this.#history.script) this.player.until = script[0]?.t ?? null;
    this.#replaying = false;
  }

  /** Once the visitor steps in, a saved scenario's later changes no longer happen. */
  #takeOver() {
    this.#history.script = [];
    this.player.until = null;
  }
}
