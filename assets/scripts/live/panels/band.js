// The band of likely paths behind the trajectory. It starts afresh from wherever the run is changed.

import { calm } from "../../../modules/hurry.js";
import { showRefusal } from "../../shell/notices.js";
import { post } from "../../shell/requests.js";

/** @typedef {{ t: number, request: Messages.BandRequest | null, rows: number[][] }} Stretch Its rows count time from `t`. */

const MOST_STRETCHES = 40;

export class Band {
  /** @type {Stretch[]} */
  #stretches = [];
  #isAsking = false;

  /** @param {() => void} onNews */
  constructor(onNews) {
    this.onNews = onNews;
  }

  clear = () => (this.#stretches = []);

  /** @type {(t: number, request: Messages.BandRequest | null) => Promise<void>} Null ends the band at `t`. */
  async startAt(t, request) {
    this.#stretches = [...this.#stretches.filter((each) => each.t < t).slice(1 - MOST_STRETCHES), { t, request, rows: [] }];
    if (this.#isAsking) return;
    this.#isAsking = true;
    // Of a drag, only the last stretch is asked for.
    for (;;) {
      await calm();
      const last = this.#stretches.at(-1);
      if (!last?.request) break;
      const asked = last.request;
      last.request = null;
      last.rows = (await post("band", asked).catch(showRefusal))?.rows ?? [];
      this.onNews();
    }
    this.#isAsking = false;
  }

  /** @type {(from: number, to: number) => { x: (number | null)[], y: (number | null)[] }} One closed shape for each stretch. */
  outline(from, to) {
    const points = this.#stretches.flatMap(({ t, rows }, n) => {
      const [start, end] = [Math.max(from, t), Math.min(to, this.#stretches[n + 1]?.t ?? to)];
      if (!rows.length || start >= end) return [];
      const inside = rows.filter(([since]) => start < t + since && t + since < end);
      const edge = [rowAt(rows, start - t), ...inside, rowAt(rows, end - t)];
      return [...edge.map(([since, low]) => [t + since, low]), ...edge.reverse().map(([since, , high]) => [t + since, high]), [null, null]];
    });
    return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  }
}

/** @type {(rows: number[][], since: number) => number[]} */
function rowAt(rows, since) {
  const later = rows.findIndex(([time]) => time > since);
  if (later < 1) return [since, ...rows[rows.length - 1].slice(1)];
  const [a, b] = [rows[later - 1], rows[later]];
  return a.map((value, column) => value + ((b[column] - value) * (since - a[0])) / (b[0] - a[0]));
}
