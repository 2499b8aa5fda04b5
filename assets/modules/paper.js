// The Paper page: computes a figure when it is asked for, one small task at a time.

import { post } from "./api.js";
import { Chart, plotlyLoaded } from "./chart.js";
import { startExport } from "./export.js";
import { byId, download, showButton } from "./dom.js";
import { clearRefusal, showRefusal } from "./notices.js";
import { startShell } from "./shell.js";

const IN_FLIGHT = 2;

export async function start({ figures, templates, release }) {
  await plotlyLoaded();
  startShell();
  startExport({ release });
  const sections = figures.map((name) => new Section(name, templates));
  byId("compute-all").addEventListener("click", () => sections.forEach((section) => section.start()));
  const linked = sections.find(({ name }) => location.hash === `#${name}`);
  if (linked) {
    byId(linked.name).scrollIntoView();
    linked.start();
  }
}

// Figures wait their turn, so that one visitor never has more than IN_FLIGHT requests.
let queue = Promise.resolve();

class Section {
  #job = null;
  #done = false;
  /** Finished tasks are kept, so that a stopped figure goes on where it was. */
  #parts = [];

  constructor(name, templates) {
    this.name = name;
    this.templates = templates;
    this.button = byId(`${name}-compute`);
    this.progress = byId(`${name}-progress`);
    this.button.addEventListener("click", () => (this.#job ? this.#stop() : this.start()));
  }

  start() {
    if (this.#job || this.#done) return;
    const job = (this.#job = {});
    const wanted = () => this.#job === job;
    clearRefusal();
    this.#showRunning(true);
    queue = queue.then(() =>
      this.#compute(wanted)
        .finally(() => wanted() && this.#stop())
        .catch(showRefusal),
    );
  }

  #stop() {
    this.#job = null;
    this.#showRunning(false);
  }

  #showRunning(running) {
    showButton(this.button, ...(running ? ["pause", "Stop"] : ["play", "Compute"]));
    this.progress.hidden = !running;
  }

  async #compute(wanted) {
    const figure = this.name;
    const plan = await post("paper/plan", { figure }, wanted);
    if (!plan) return;
    const missing = [...Array(plan.tasks).keys()].filter((task) => !this.#parts[task]);
    const work = async () => {
      while (missing.length && wanted()) {
        const task = missing.shift();
        this.#parts[task] = (await post("paper/task", { figure, task }, wanted))?.part;
        this.progress.value = this.#parts.filter(Boolean).length / plan.tasks;
      }
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, work));
    const report = await post("paper/report", { figure, parts: this.#parts }, wanted);
    if (report) await this.#show(report);
  }

  async #show({ html, charts, csv }) {
    this.#done = true;
    const place = byId(`${this.name}-report`);
    // The server wrote this markup, and escaped every text in it.
    place.innerHTML = html;
    const save = byId(`${this.name}-data`);
    save.addEventListener("click", () => download(`${this.name}.csv`, csv));
    save.hidden = false;
    this.button.hidden = true;
    for (const [n, box] of place.querySelectorAll(".report-chart").entries()) {
      new Chart(box, this.templates).draw(charts[n]);
      // Let the page breathe between charts.
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
}
