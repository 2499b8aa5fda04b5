// Slow motion: the live run's next update, one interaction at a time, as the engine draws it.

import { byId, count } from "../../../modules/dom.js";
import { showRefusal } from "../../shell/notices.js";
import { actions, isPresenting } from "../../shell/presenter.js";
import { post } from "../../shell/requests.js";
import { CAPTIONS, LEARNING, SPEAKING, Side } from "./conversation.js";

const PHASE_MS = 1500;

export default class SlowMotion {
  #isOn = false;
  /** @type {(Messages.InteractionsReply & { t: number, index: number, phase: number, beliefs: Uint8Array }) | null} */
  #update = null;
  /** @type {Side[]} */
  #sides = [];
  #shown = "";
  #job = {};
  #timer = 0;

  /** @param {import("../index.js").LiveView} live */
  constructor({ player, panels, arrangement }) {
    this.player = player;
    this.network = /** @type {import("./network.js").default} */ (panels.network);
    let before = arrangement.overview;
    actions["slow motion"] = () => {
      if (this.#isOn) return arrangement.show(before);
      if (!arrangement.shown.length) return;
      before = arrangement.shown;
      arrangement.show([...(isPresenting() ? [] : ["trajectory"]), "network", "interaction"]);
    };
    byId("slow").addEventListener("click", () => actions["slow motion"](""));
  }

  /** @param {boolean} isOn */
  setShown(isOn) {
    if (isOn === this.#isOn) return;
    [this.#isOn, this.player.holder] = [isOn, isOn ? () => this.#step() : null];
    byId("slow").setAttribute("aria-pressed", String(isOn));
    this.#begin();
  }

  /** @type {(part: null, scene: Messages.SceneReply) => void} */
  showScene(part, { query, names }) {
    const shown = JSON.stringify([query, names]);
    if (this.#isOn && (shown !== this.#shown || !this.#update)) this.#begin();
    this.#shown = shown;
  }

  showFrames = () => this.#isOn && this.#begin();

  /** Go on by the clock if the player is playing. */
  showStandstill() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.player.playing && this.#step(), PHASE_MS);
  }

  /** Begin again from the player's frame, whenever that or the settings have changed. */
  async #begin() {
    const job = (this.#job = {});
    [this.#update, this.network.talking] = [null, []];
    this.network.say(null);
    if (this.player.current) this.network.draw(this.player.current.speakers);
    const wanted = () => this.#isOn && this.#job === job;
    const position = wanted() && (await this.player.position());
    const reply = position && (await post("interactions", position, wanted).catch(showRefusal));
    if (!position || !reply || !this.player.current) return;
    this.#update = { ...reply, t: position.t, index: 0, phase: 0, beliefs: this.player.current.speakers.slice() };
    this.#show();
  }

  #step() {
    const update = this.#update;
    if (!update) return;
    update.phase = (update.phase + 1) % CAPTIONS.length;
    if (!update.phase) update.index++;
    if (update.index < update.interactions.length) return this.#show();
    this.#update = null;
    this.player.advance();
  }

  #show() {
    if (!this.#update) return;
    const { interactions, total, t, index, phase, beliefs } = this.#update;
    const interaction = interactions[index];
    if (!phase) {
      this.#sides = interaction.speakers.map((speaker, side) => new Side(interaction, side, this.network.title(speaker), this.network.variants));
      byId("interaction").replaceChildren(...this.#sides.map(({ card }) => card));
    }
    for (const side of this.#sides) side.show(phase);
    byId("interaction-caption").textContent = CAPTIONS[phase];
    if (phase <= SPEAKING) this.network.say(phase === SPEAKING ? interaction : null);
    const rest = total > interactions.length ? `; the first ${interactions.length} are shown` : "";
    byId("interaction-count").textContent = `${index + 1} of ${count(total)} in update ${count(t + 1)}${rest}`;
    if (phase === LEARNING) {
      interaction.after.forEach((belief, side) => {
        const listed = belief.slice(0, -1).map((share) => Math.round(255 * share));
        beliefs.set(listed, interaction.speakers[side] * listed.length);
      });
    }
    this.network.talking = interaction.speakers;
    this.network.draw(beliefs);
    this.showStandstill();
  }
}
