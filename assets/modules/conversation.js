// The picture of one interaction: two speakers, their tokens, and their beliefs as bars.

import { count, element } from "./dom.js";

const CAPTIONS = [
  "Two neighbours meet. Each has a belief: how often she tends to use each variant.",
  "Both speak. Every token is a random draw from the speaker's own belief.",
  "Each takes in a blend of her own speech and her partner's, with any errors and biases.",
  "Each belief moves part of the way toward what she took in.",
];
export const PHASES = CAPTIONS.length;
// More tokens than this are shown as counts.
const MOST_TOKENS = 12;

const percent = (share) => `${(100 * share).toFixed(1)} %`;
const part = (className, ...children) => Object.assign(element("div", ...children), { className });

export class Conversation {
  constructor(box, colours) {
    this.box = box;
    this.colours = colours;
  }

  /** Returns the caption. */
  show(interaction, names, phase) {
    if (interaction !== this.interaction) {
      this.interaction = interaction;
      this.box.replaceChildren(...names.map((name, side) => this.#speaker(name, side)));
    }
    [...this.box.children].forEach((speaker, side) => {
      const [who, belief, says, takes] = speaker.children;
      says.classList.toggle("later", phase < 1);
      takes.classList.toggle("later", phase < 2);
      if (phase < PHASES - 1) return;
      const [before, after] = [interaction.before[side], interaction.after[side]];
      after.forEach((share, v) => (belief.children[1].children[v].style.width = `${100 * share}%`));
      belief.querySelector("b").textContent = percent(after[0]);
      who.lastChild.replaceChildren(element("b", `${percent(before[0])} → ${percent(after[0])}`));
    });
    return CAPTIONS[phase];
  }

  #speaker(name, side) {
    const [before, tokens, heard, aim] = ["before", "tokens", "heard", "aim"].map((key) => this.interaction[key][side]);
    const bar = this.#bar(before);
    const mark = part("mark");
    mark.style.left = `${100 * before[0]}%`;
    bar.append(mark);
    const row = (className, label, share, picture) =>
      part(`row ${className}`, element("span", label, element("b", percent(Math.abs(share)))), picture);
    // What errors and biases make of the tokens is worth a word only if it differs from them.
    const said = tokens[0] / tokens.reduce((sum, n) => sum + n);
    const remark = percent(heard[0]) === percent(said) ? [] : [element("small", `heard as ${percent(heard[0])}`)];
    return part(
      "speaker",
      part("who", element("h3", name), part("move", "shares of variant 1")),
      row("belief", "believes", before[0], bar),
      row("says", "says", said, part("speech", this.#tokens(tokens), ...remark)),
      row("takes", "takes in", aim[0], this.#bar(aim)),
    );
  }

  #bar(shares) {
    const pieces = shares.map((share, v) => {
      const piece = part("piece");
      Object.assign(piece.style, { width: `${100 * Math.abs(share)}%`, background: this.colours[v] });
      return piece;
    });
    return part("bar", ...pieces);
  }

  #tokens(counts) {
    const token = (v) => {
      const made = part("token", String(v + 1));
      made.style.setProperty("--variant", this.colours[v]);
      made.style.setProperty("--tint", `${this.colours[v]}4d`);
      return made;
    };
    const isFew = counts.reduce((sum, n) => sum + n) <= MOST_TOKENS;
    const listed = (n, v) => (isFew ? Array.from({ length: n }, () => token(v)) : n ? [token(v), `× ${count(n)} `] : []);
    return part("tokens", ...counts.flatMap(listed));
  }
}
