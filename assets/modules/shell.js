// What every page shares: the header, the dialogs, and word of the server's state.

import { addressOf, mode, parametersOf, spell, writeAddress } from "./address.js";
import { connection } from "./api.js";
import { byId } from "./dom.js";
import { notify, notifyOfLink, unusable } from "./notices.js";
import { presenter, startPresenter } from "./presenter.js";
import { isUpload } from "./uploads.js";

// The word outlasts the pause by this much, so that it does not flicker.
const BUSY_MS = 1500;

export function startShell() {
  connection.addEventListener("change", () =>
    notify("connection", connection.lost ? "The server is not answering. Reconnecting…" : ""),
  );
  let calm = null;
  connection.addEventListener("busy", ({ detail: ms }) => {
    byId("busy").textContent ||= "The server is busy, so long computations take turns.";
    clearTimeout(calm);
    calm = setTimeout(() => (byId("busy").textContent = ""), ms + BUSY_MS);
  });
  for (const link of document.querySelectorAll(".masthead nav a")) {
    link.addEventListener("click", () => (link.href = wayBack(link.pathname)));
  }
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close").addEventListener("click", () => dialog.close());
  }
  const asked = new URLSearchParams(location.search).get("mode");
  if (asked && !mode()) notifyOfLink("mode", `${unusable("mode", asked)} Use present or embed.`);
  presenter.addEventListener("change", () => notifyOfLink("mode", ""));
  startPresenter();
  if (mode() === "embed") writeAddress();
}

/** Within one tab, the header leads back to each page as the visitor left it. */
function wayBack(path) {
  const here = parametersOf(location);
  sessionStorage.setItem(location.pathname, here);
  let left = new URLSearchParams(sessionStorage.getItem(path) ?? "");
  // An uploaded network comes along, and so does the mode.
  const network = here.get("network");
  if (isUpload(network) && left.get("network") !== network) left = new URLSearchParams({ network });
  left.delete("mode");
  return addressOf(path, spell(Object.fromEntries(left)), mode());
}
