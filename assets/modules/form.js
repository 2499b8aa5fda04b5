// The scenario as a visitor edits it: sends each change to the server.

import { post } from "./api.js";
import { Controls } from "./controls.js";
import { calm, hurry } from "./hurry.js";
import { startOpening } from "./open.js";
import { clearRefusal, forgetLink, isRefusalShown, notifyOfLink, showRefusal } from "./notices.js";
import { findUpload, isUpload } from "./uploads.js";

export class Form {
  /** The server's latest reply. */
  scene = null;
  #waiting = [];
  #working = null;
  /** The change that opens the latest link, and whether it failed and so must be sent again. */
  #link = null;
  #hasLinkFailed = false;

  /**
   * `extra()` adds to each request to `route`. `onScene(scene, before, change)` receives each
   * reply, and the next request waits for it.
   */
  constructor({ stops, route, extra = () => ({}), onScene }) {
    Object.assign(this, { controls: new Controls(stops, (name, value) => this.#move(name, String(value))), route, extra, onScene });
    startOpening(this);
  }

  /** `more` adds to the request. */
  openLink(parameters, more = {}) {
    const edits = { ...parameters };
    const isLost = isUpload(edits.network) && !findUpload(edits.network);
    if (isLost) for (const name of ["network", "N", "weighted", "classes", "camp", "prestigious"]) delete edits[name];
    notifyOfLink("upload", isLost ? "This link was made with an uploaded network, which a link cannot hold. Open its file." : "");
    [this.#link, this.#hasLinkFailed] = [{ edits, gesture: "link", ...more }, false];
    return this.request(this.#link);
  }

  /** For Dash: handles the form's own inputs, and passes the rest to `others[id]`. */
  listener(others) {
    return async (id, value) => {
      if (!this.#isListening || !this.controls.isNews(id, value)) return;
      const [name, kind] = id.split("-");
      if (id in others) {
        await this.retry();
        if (this.scene) others[id](value);
      } else if (name === "preset") {
        this.request({ preset: value, gesture: "moved" });
      } else if (kind === "box") {
        this.request({ edits: { [name]: value }, gesture: "typed" });
      } else if (name in this.controls.stops) {
        this.#move(name, value);
      }
    };
  }

  /** After a refusal, ask for the scene again: whatever had failed starts again from that. */
  async retry() {
    if (isRefusalShown()) await this.request({ gesture: "moved" });
  }

  get #isListening() {
    return Boolean(this.scene) || this.#hasLinkFailed;
  }

  #move(name, text) {
    if (this.#isListening) this.request({ edits: { [name]: text }, gesture: "moved" }, name);
  }

  /**
   * Changes are sent one at a time and in order. Of a drag, only the latest value waits. A change
   * that depends on those before it is a function of the scene.
   */
  async request(change, dragged = null) {
    if (this.#hasLinkFailed) this.#waiting.unshift({ change: this.#link });
    this.#hasLinkFailed = false;
    if (dragged && this.#waiting.at(-1)?.dragged === dragged) this.#waiting.pop();
    this.#waiting.push({ change, dragged });
    await (this.#working ??= this.#work());
  }

  async #work() {
    try {
      while (this.#waiting.length) {
        const next = this.#waiting.shift();
        await this.#apply(next).catch((error) => this.#fail(next.change, error));
      }
    } finally {
      this.#working = null;
    }
  }

  #fail(change, error) {
    showRefusal(error);
    this.#hasLinkFailed ||= change === this.#link;
    // The controls go back to what is in force, so that the same change can be made again.
    if (this.scene) this.controls.show({ ...this.scene, messages: {} }, new Set(this.#waiting.map((next) => next.dragged)));
  }

  async #apply({ change: given, dragged }) {
    const before = this.scene;
    const change = typeof given === "function" ? given(before) : given;
    const endHurry = hurry();
    this.scene = await post(this.route, { wishes: before?.wishes, ...this.extra(), ...change });
    clearRefusal();
    this.#hasLinkFailed = false;
    if (change !== this.#link) forgetLink();
    const shown = this.onScene(this.scene, before, change);
    // The frames are shown at the next animation frame, and painted after it.
    Promise.resolve(shown).then(() => requestAnimationFrame(() => setTimeout(endHurry)));
    await calm();
    // A box that was typed in meanwhile must not be written over.
    if (this.#waiting.some((next) => next.change.gesture === "typed")) return shown;
    // A slider stays under the visitor's finger, unless its value was refused.
    const held = dragged in this.scene.messages ? null : dragged;
    this.controls.show(this.scene, new Set([held, ...this.#waiting.map((next) => next.dragged)]));
    await shown;
  }
}
