// A set of cells, measured two at a time. It can be stopped, and goes on where it was.

import { post } from "./api.js";
import { byId, showButton } from "./dom.js";
import { clearRefusal, showRefusal } from "./notices.js";

const IN_FLIGHT = 2;
// Wait out a drag, rather than plan for every value that it passes.
const SETTLE_MS = 200;

export class Survey {
  /** The server's plan. Each of its cells gains a `summary` once it is measured. */
  plan = null;
  #request = null;
  #job = null;
  #hasFailed = false;

  /** `name` is that of the route and of the elements. `onChange()` is called after every step. */
  constructor(name, { withTheory, onChange }) {
    Object.assign(this, { name, withTheory, onChange, button: byId(`${name}-run`) });
    this.idleText = this.button.textContent;
    this.button.addEventListener("click", () => (this.#job ? this.#stop() : this.#start()));
  }

  /** Measure something else, unless this is what is being measured already. */
  open(request) {
    if (JSON.stringify(request) === JSON.stringify(this.#request) && !this.#hasFailed) return;
    this.#request = request;
    this.plan = null;
    this.#start(SETTLE_MS);
  }

  #start(delay = 0) {
    const job = (this.#job = {});
    const wanted = () => this.#job === job;
    if (this.#hasFailed) clearRefusal();
    this.#hasFailed = false;
    this.#show();
    setTimeout(() => {
      this.#run(wanted)
        .finally(() => wanted() && this.#stop())
        .catch((error) => {
          this.#hasFailed = true;
          showRefusal(error);
        });
    }, delay);
  }

  #stop() {
    this.#job = null;
    this.#show();
  }

  async #run(wanted) {
    const plan = this.plan ?? (await post(`phase/${this.name}`, this.#request, wanted));
    if (!wanted()) return;
    this.plan = { cells: [], ...plan };
    this.#show();
    const waiting = this.plan.cells.filter((cell) => !cell.summary);
    const work = async () => {
      while (waiting.length && wanted()) await this.#measure(waiting.shift(), wanted);
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, work));
  }

  async #measure(cell, wanted) {
    const { query } = cell;
    cell.tallies ??= [];
    cell.next ??= { first: 0 };
    while (cell.next.first < cell.runs) {
      const reply = await post("phase/slice", { query, ...cell.next }, wanted);
      if (!reply) return;
      const { runs, tally, unfinished } = reply;
      if (runs) cell.tallies.push([runs, tally]);
      cell.next = { first: cell.next.first + runs, ...(unfinished && { unfinished, tally }) };
    }
    const request = { query, tallies: cell.tallies, with_theory: this.withTheory };
    cell.summary = await post("phase/summary", request, wanted);
    if (cell.summary) this.#show();
  }

  #show() {
    const cells = this.plan?.cells ?? [];
    const done = cells.filter((cell) => cell.summary).length;
    byId(`${this.name}-progress`).textContent = cells.length ? `${done} of ${cells.length}` : "";
    showButton(this.button, ...(this.#job ? ["pause", "Stop"] : ["play", this.idleText]));
    this.button.disabled = !this.#job && this.plan !== null && done === cells.length;
    if (this.plan?.note) byId(`${this.name}-note`).textContent = this.plan.note;
    this.onChange();
  }
}
