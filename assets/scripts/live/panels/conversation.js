// The picture of one interaction: two speakers, the words that they say, and their beliefs as bars.

import { element } from "../../../modules/dom.js";
import { part, percent, token, utterance } from "./words.js";

export const CAPTIONS = [
  "Two neighbours meet. Each has a belief: how often she tends to use each word.",
  "Both speak. Every word is a random draw from the speaker's own belief.",
  "Each takes in a blend of her own speech and her partner's, with any errors and biases.",
  "Each belief moves part of the way toward what she took in.",
];
export const [SPEAKING, TAKING_IN, LEARNING] = [1, 2, 3];
// More tokens than this are shown as counts.
const MOST_TOKENS = 6;

/** One speaker's side of an interaction. Its numbers are shares of the first variant. */
export class Side {
  /** @type {HTMLElement} */
  card;
  /** @type {(phase: number) => void} */
  show;

  /**
   * @param {Messages.Interaction} interaction
   * @param {number} side
   * @param {string} name
   * @param {import("./words.js").Variants} variants
   */
  constructor(interaction, side, name, variants) {
    const [before, after, tokens, heard, aim] = [interaction.before, interaction.after, interaction.tokens, interaction.heard, interaction.aim].map((rows) => rows[side]);
    const said = tokens[0] / tokens.reduce((sum, n) => sum + n);
    // What errors and biases make of the tokens is worth a word only if it differs from them.
    const remark = percent(heard[0], 1) === percent(said, 1) ? [] : [element("small", `heard as ${percent(heard[0], 1)}`)];
    const mark = part("mark");
    mark.style.left = `${100 * before[0]}%`;
    const [pieces, belief, move] = [piecesOf(before, variants), figure(before[0]), part("move", "share of")];
    const says = row("says", "says", figure(said), part("speech", utterance(variants, tokens, MOST_TOKENS), ...remark));
    const takes = row("takes", "takes in", figure(aim[0]), part("bar", ...piecesOf(aim, variants)));
    const who = part("who", element("h3", name), move, token(variants, 0));
    this.card = part("speaker", who, row("belief", "believes", belief, part("bar", ...pieces, mark)), says, takes);
    this.show = (phase) => {
      says.classList.toggle("later", phase < SPEAKING);
      takes.classList.toggle("later", phase < TAKING_IN);
      if (phase < LEARNING) return;
      pieces.forEach((piece, v) => (piece.style.width = `${100 * after[v]}%`));
      belief.textContent = percent(after[0], 1);
      move.replaceChildren(element("b", `${percent(before[0], 1)} → ${percent(after[0], 1)}`));
    };
  }
}

const figure = (/** @type {number} */ share) => element("b", percent(share, 1));

/** @type {(className: string, label: string, number: HTMLElement, picture: HTMLElement) => HTMLElement} */
const row = (className, label, number, picture) => part(`row ${className}`, element("span", label, number), picture);

/** @type {(shares: number[], variants: import("./words.js").Variants) => HTMLElement[]} */
function piecesOf(shares, { names, colours }) {
  return shares.map((share, v) => {
    const piece = Object.assign(part("piece"), { title: names[v] });
    Object.assign(piece.style, { width: `${100 * Math.abs(share)}%`, background: colours[v] });
    return piece;
  });
}
