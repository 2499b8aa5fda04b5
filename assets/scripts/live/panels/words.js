// The variants as words on the page. Their names are a visitor's own, so they are always plain text.

import { count, element } from "../../../modules/dom.js";

/** @typedef {{ names: string[], colours: string[] }} Variants */

export const percent = (/** @type {number} */ share, decimals = 0) => `${Math.abs(100 * share).toFixed(decimals)}%`;

/** @type {(className: string, ...children: (Node | string)[]) => HTMLElement} */
export const part = (className, ...children) => Object.assign(element("div", ...children), { className });

/** @type {(variants: Variants, v: number) => HTMLElement} A variant's name on its colour. It is counted from 0. */
export function token({ names, colours }, v) {
  const made = Object.assign(element("span", names[v]), { className: "token", dir: "auto" });
  made.style.setProperty("--variant", colours[v]);
  made.style.setProperty("--tint", `${colours[v]}47`);
  return made;
}

/**
 * What a speaker said: up to `mostTokens` one by one, or else the `mostVariants` commonest, counted.
 * @type {(variants: Variants, counts: number[], mostTokens: number, mostVariants?: number) => HTMLElement}
 */
export function utterance(variants, counts, mostTokens, mostVariants = counts.length) {
  if (counts.reduce((sum, n) => sum + n) <= mostTokens) {
    return part("tokens", ...counts.flatMap((n, v) => Array.from({ length: n }, () => token(variants, v))));
  }
  const said = [...counts.keys()].filter((v) => counts[v]).sort((a, b) => counts[b] - counts[a]);
  const tallies = said.slice(0, mostVariants).map((v) => part("tally", token(variants, v), `×${count(counts[v])}`));
  const rest = said.slice(mostVariants).reduce((sum, v) => sum + counts[v], 0);
  return part("tokens", ...tallies, ...(rest ? [part("tally", `+ ${count(rest)} more`)] : []));
}
