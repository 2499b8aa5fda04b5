// The dialog that opens a network or a scenario. A file that fails changes nothing.

import { Refusal, post } from "./api.js";
import { byId, count, element } from "./dom.js";
import { keepUpload } from "./uploads.js";

// Reading a large workbook can take a while, and asking twice would not hurry it.
const TIMEOUT_MS = 120_000;

export function startOpening(form) {
  const dialog = byId("open-dialog");
  const { options, most } = byId("open-file").dataset;
  const chooser = Object.assign(element("input"), { type: "file", ariaLabel: "The file to open" });
  const fields = Object.entries(JSON.parse(options)).map(([name, about]) => field(name, about));
  byId("open-file").append(chooser);
  byId("open-options").append(...fields.map(({ parentElement }) => parentElement));
  let file = null;
  let attempt = 0;

  async function open() {
    const mine = ++attempt;
    show("", [`Reading ${file.name}…`]);
    try {
      if (file.size > most) {
        const sizes = `The limit is ${count(Number(most))} bytes, and this has ${count(file.size)}.`;
        throw new Refusal(`${sizes} The command line (usm run --network FILE) goes further.`);
      }
      const chosen = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
      const request = { content: await base64(file), options: chosen };
      const reply = await post("open", request, () => mine === attempt, TIMEOUT_MS);
      if (!reply) return;
      if (reply.upload) keepUpload(reply.edits.network, reply.upload);
      if (reply.vary) form.onSweep?.(reply.vary);
      form.request({ edits: reply.edits, gesture: "link", fresh: Boolean(reply.isScenario) });
      show("", [`Opened ${file.name}.`, ...reply.summary]);
      // A scenario starts to play at once, and the dialog would hide its beginning.
      if (reply.isScenario && (!reply.vary || form.onSweep)) dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      show(`${file.name}: ${error.message}`, []);
      byId("open-fold").open ||= error.message.includes(" option");
    }
  }

  function take(chosen) {
    if (!chosen) return;
    // One file's options are no guide to the next, unless they were set before any was chosen.
    if (file && file.name !== chosen.name) fields.forEach((input) => (input.value = ""));
    file = chosen;
    showDialog();
    open();
  }

  function showDialog() {
    byId("export-dialog").close();
    if (!dialog.open) dialog.showModal();
  }

  chooser.addEventListener("change", () => take(chooser.files[0]));
  // Otherwise choosing the same file again, after mending it, would do nothing.
  chooser.addEventListener("click", () => (chooser.value = ""));
  fields.forEach((input) => input.addEventListener("change", () => file && open()));
  for (const id of ["open-network", "open-scenario"]) byId(id).addEventListener("click", showDialog);
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
}

function show(message, summary) {
  byId("open-message").textContent = message;
  byId("open-summary").replaceChildren(...summary.map((sentence) => element("li", sentence)));
}

function field(name, { description, choices }) {
  const options = [new Option("automatic", ""), ...choices.map((choice) => new Option(choice))];
  const input = Object.assign(choices.length ? element("select", ...options) : element("input"), { name });
  element("label", element("span", name, element("small", description)), input);
  return input;
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Refusal("The browser could not read it. Choose it again."));
    reader.readAsDataURL(file);
  });
}
