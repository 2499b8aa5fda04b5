// Slow motion: the live run's next update, one interaction at a time, as the engine draws it.

import { Conversation, PHASES } from "../../../modules/conversation.js";
import { byId, count } from "../../../modules/dom.js";
import { showRefusal } from "../../shell/notices.js";
import { actions, isPresenting } from "../../shell/presenter.js";
import { post } from "../../shell/requests.js";

const PHASE_MS = 1500;

export default class SlowMotion {
  #isOn = false;
  /** @type {(Messages.InteractionsReply & { t: number, index: number, phase: number, beliefs: Uint8Array }) | null} */
  #update = null;
  #query = "";
  #job = {};
  #timer = 0;

  /** @param {import("../index.js").LiveView} live */
  constructor({ player, panels, arrangement, settings }) {
    this.player = player;
    this.network = /** @type {import("./network.js").default} */ (panels.network);
    this.picture = new Conversation(byId("interaction"), settings.colours);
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
  showScene(part, { query }) {
    if (this.#isOn && (query !== this.#query || !this.#update)) this.#begin();
    this.#query = query;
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
    update.phase = (update.phase + 1) % PHASES;
    if (!update.phase) update.index++;
    if (update.index < update.interactions.length) return this.#show();
    this.#update = null;
    this.player.advance();
  }

  #show() {
    if (!this.#update) return;
    const { interactions, total, t, index, phase, beliefs } = this.#update;
    const interaction = interactions[index];
    byId("interaction-caption").textContent = this.picture.show(interaction, interaction.speakers.map(this.network.title), phase);
    const rest = total > interactions.length ? `; the first ${interactions.length} are shown` : "";
    byId("interaction-count").textContent = `${index + 1} of ${count(total)} in update ${count(t + 1)}${rest}`;
    if (phase === PHASES - 1) {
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
