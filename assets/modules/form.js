// The scenario as a visitor edits it: sends each change to the server.

import { post } from "./api.js";
import { Controls } from "./controls.js";
import { calm, hurry } from "./hurry.js";
import { startOpening } from "./open.js";
import { notify, showRefusal } from "./notices.js";
import { findUpload, isUpload } from "./uploads.js";

export class Form {
  /** The server's latest reply. */
  scene = null;
  #waiting = [];
  #working = null;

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
    notify("upload", isLost ? "This link was made with an uploaded network, which a link cannot hold. Open its file." : "");
    return this.request({ edits, gesture: "link", ...more });
  }

  /** For Dash: handles the form's own inputs, and passes the rest to `others[id]`. */
  listener(others) {
    return (id, value) => {
      if (!this.scene || !this.controls.isNews(id, value)) return;
      const [name, kind] = id.split("-");
      if (id in others) {
        others[id](value);
      } else if (name === "preset") {
        this.request({ preset: value, gesture: "moved" });
      } else if (kind === "box") {
        this.request({ edits: { [name]: value }, gesture: "typed" });
      } else if (name in this.controls.stops) {
        this.#move(name, value);
      }
    };
  }

  #move(name, text) {
    if (this.scene) this.request({ edits: { [name]: text }, gesture: "moved" }, name);
  }

  /**
   * Changes are sent one at a time and in order. Of a drag, only the latest value waits. A change
   * that depends on those before it is a function of the scene.
   */
  async request(change, dragged = null) {
    if (dragged && this.#waiting.at(-1)?.dragged === dragged) this.#waiting.pop();
    this.#waiting.push({ change, dragged });
    await (this.#working ??= this.#work());
  }

  async #work() {
    try {
      while (this.#waiting.length) await this.#apply(this.#waiting.shift()).catch(showRefusal);
    } finally {
      this.#working = null;
    }
  }

  async #apply({ change: given, dragged }) {
    const before = this.scene;
    const change = typeof given === "function" ? given(before) : given;
    const endHurry = hurry();
    this.scene = await post(this.route, { wishes: before?.wishes, ...this.extra(), ...change });
    notify("refusal", "");
    if (before) notify("upload", "");
    const shown = this.onScene(this.scene, before, change);
    // The frames are shown at the next animation frame, and painted after it.
    Promise.resolve(shown).then(() => requestAnimationFrame(() => setTimeout(endHurry)));
    await calm();
    // A slider stays under the visitor's finger, unless its value was refused.
    const held = dragged in this.scene.messages ? null : dragged;
    this.controls.show(this.scene, new Set([held, ...this.#waiting.map((next) => next.dragged)]));
    await shown;
  }
}
