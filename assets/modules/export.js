// The Export dialog.

import { post } from "./api.js";
import { charts } from "./chart.js";
import { asCsv, asPng, asSvg } from "./formats.js";
import { byId, copy, download, element } from "./dom.js";
import { showRefusalIn } from "./notices.js";
import { startSharing } from "./share.js";

/**
 * `run()` describes what is on screen, as api/save takes it; a page with no scenario has none.
 * `pinned()` is the query of the run that is drawn beside it.
 * `extras` are exportable views that are not Plotly charts.
 */
export function startExport({ release, run = () => null, pinned = () => null, extras = [] }) {
  const on = (id, action) => {
    const message = byId(id === "share-file" ? "share-message" : "export-message");
    byId(id).addEventListener("click", () => {
      message.textContent = "";
      action()?.catch(showRefusalIn(message));
    });
  };
  const save = async () => download("scenario.json", (await post("save", run())).file);
  const copySnippet = (kind) => async () => {
    const text = (await post("save", run()))[kind];
    byId("export-text").textContent = text;
    await copy(text, byId(`copy-${kind}`), byId("export-text"));
  };

  startSharing(run);
  on("export", () => {
    const views = [...charts, ...extras].filter(({ box, figure }) => figure && box.clientWidth);
    views.sort((a, b) => (a.box.compareDocumentPosition(b.box) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
    const beside = () => (pinned() ? `; pinned: ?${pinned()}` : "");
    const origin = () => ({ release, scenario: run() ? describe(run()) + beside() : "the paper's, with seed 1" });
    const rows = views.map((view) => row(view, origin));
    byId("export-charts").replaceChildren(...(rows.length ? rows : ["There is no chart yet."]));
    byId("export-scenario").hidden = !run();
    byId("export-text").textContent = "";
    byId("export-dialog").showModal();
  });
  on("share-file", save);
  on("save-scenario", save);
  on("copy-python", copySnippet("python"));
  on("copy-command", copySnippet("command"));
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
