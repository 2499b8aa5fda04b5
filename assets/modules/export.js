// The Share and Export dialogs.

import { post } from "./api.js";
import { charts } from "./chart.js";
import { asCsv, asPng, asSvg } from "./formats.js";
import { byId, download, element, showRefusal } from "./shell.js";
import { isUpload } from "./uploads.js";

// Some servers and chat programs cut longer links short.
const LONGEST_LINK = 2000;

/**
 * `run()` describes what is on screen, as api/save takes it; a page with no scenario has none.
 * `extras` are exportable views that are not Plotly charts.
 */
export function startExport({ release, run = null, extras = [] }) {
  const on = (id, action) => byId(id).addEventListener("click", () => action()?.catch(showRefusal));
  const save = async () => download("scenario.json", (await post("save", run())).file);
  const copySnippet = (kind) => async () => {
    const text = (await post("save", run()))[kind];
    byId("export-text").textContent = text;
    await copy(text, byId(`copy-${kind}`), byId("export-text"));
  };

  on("share", () => {
    const caveat = linkCaveat(run?.());
    byId("share-caveat").textContent = caveat?.text ?? "";
    byId("share-link").textContent = caveat?.useless ? "" : location.href;
    byId("share-copy").hidden = Boolean(caveat?.useless);
    byId("share-file").hidden = !caveat;
    byId("share-dialog").showModal();
  });
  on("share-copy", () => copy(location.href, byId("share-copy"), byId("share-link")));
  on("export", () => {
    const views = [...charts, ...extras].filter(({ box, figure }) => figure && !box.hidden);
    views.sort((a, b) => (a.box.compareDocumentPosition(b.box) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
    const origin = () => ({ release, scenario: run ? describe(run()) : "the paper's, with seed 1" });
    const rows = views.map((view) => row(view, origin));
    byId("export-charts").replaceChildren(...(rows.length ? rows : ["There is no chart yet."]));
    byId("export-scenario").hidden = !run;
    byId("export-text").textContent = "";
    byId("export-dialog").showModal();
  });
  on("share-file", save);
  on("save-scenario", save);
  on("copy-python", copySnippet("python"));
  on("copy-command", copySnippet("command"));
}

function linkCaveat(run) {
  if (!run) return null;
  if (isUpload(new URLSearchParams(run.query).get("network"))) {
    return { useless: true, text: "A link cannot hold an uploaded network. Save the scenario and send the file." };
  }
  if (location.href.length > LONGEST_LINK) {
    return { useless: true, text: "This scenario is too long for a link. Save it and send the file." };
  }
  const text = "The link holds the settings now in force, but not the changes made during this run. The file holds both.";
  return run.events?.length ? { text } : null;
}

/** The link that a run began from, and the changes that came after. */
function describe({ query, vary, events = [] }) {
  const changes = events.filter(({ text }) => text).map(({ t, text }) => `; at t = ${t}: ${text}`);
  return `?${query}${vary ? `&vary=${vary.name}=${vary.values}` : ""}${changes.join("")}`;
}

function row(view, origin) {
  const title = titleOf(view.box);
  const name = title.toLowerCase().replace(/[^a-z0-9.]+/g, "-").replace(/^-|-$/g, "");
  const buttons = Object.entries({ CSV: asCsv, SVG: asSvg, PNG: asPng }).map(([format, make]) => {
    const button = Object.assign(element("button", format), { className: "button", ariaLabel: `${title} as ${format}` });
    button.addEventListener("click", async () => download(`${name}.${format.toLowerCase()}`, await make(view, origin())));
    return button;
  });
  return element("div", element("span", title), ...buttons);
}

function titleOf(box) {
  const caption = box.closest("figure")?.querySelector("figcaption").textContent;
  const heading = box.closest(".card").querySelector("h2").textContent;
  if (caption) return `Figure ${parseInt(heading)}: ${caption}`;
  return box.id[0].toUpperCase() + box.id.slice(1).replace("-", " ");
}

/** Browsers keep the clipboard from pages served over plain HTTP, so there the text is selected. */
async function copy(text, button, shown) {
  getSelection().selectAllChildren(shown);
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  const label = button.lastChild;
  label.dataset.own ??= label.textContent;
  label.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected: copy it";
  setTimeout(() => (label.textContent = label.dataset.own), 2000);
}
