// Slow motion: the live run's next update, one interaction at a time, as the engine draws it.

import { post } from "./api.js";
import { Conversation, PHASES } from "./conversation.js";
import { byId, count } from "./dom.js";
import { showRefusal } from "./notices.js";

const PHASE_MS = 1500;

export class SlowMotion {
  hasFailed = false;
  #isOn = false;
  #update = null; // the server's reply, and where in it we are
  #job = null;
  #timer = null;

  constructor(player, network, colours) {
    Object.assign(this, { player, network, picture: new Conversation(byId("interaction"), colours) });
  }

  get isOn() {
    return this.#isOn;
  }

  set isOn(isOn) {
    if (isOn === this.#isOn) return;
    this.#isOn = this.player.held = isOn;
    byId("slow").ariaPressed = isOn;
    this.refresh();
  }

  /** Begin again from the player's frame, whenever that or the settings have changed. */
  async refresh() {
    const job = (this.#job = {});
    this.#update = null;
    this.network.talking = [];
    if (this.player.current) this.network.draw(this.player.current.speakers);
    const wanted = () => this.#isOn && this.#job === job;
    const position = wanted() && (await this.player.position());
    const reply = position && (await post("interactions", position, wanted).catch(showRefusal));
    if (wanted()) this.hasFailed = !reply;
    if (!reply) return;
    this.#update = { ...reply, t: position.t, index: 0, phase: 0, beliefs: this.player.current.speakers.slice() };
    this.#show();
  }

  step() {
    const update = this.#update;
    if (!update) return;
    update.phase = (update.phase + 1) % PHASES;
    if (!update.phase) update.index++;
    if (update.index < update.interactions.length) return this.#show();
    this.#update = null;
    this.player.advance();
  }

  /** Go on by the clock if the player is playing. */
  keepTime() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.player.playing && this.step(), PHASE_MS);
  }

  #show() {
    const { interactions, total, t, index, phase, beliefs } = this.#update;
    const interaction = interactions[index];
    const names = interaction.speakers.map((speaker) => this.network.title(speaker));
    byId("interaction-caption").textContent = this.picture.show(interaction, names, phase);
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
    this.keepTime();
  }
}
