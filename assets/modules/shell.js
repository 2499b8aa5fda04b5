// What every page shares: the header, the dialogs, and word of the server's state.

import { mode, writeAddress } from "./address.js";
import { connection } from "./api.js";
import { byId } from "./dom.js";
import { notify, unusable } from "./notices.js";
import { startPresenter } from "./presenter.js";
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
    link.addEventListener("click", () => (link.search = wayBack(link.pathname)));
  }
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close").addEventListener("click", () => dialog.close());
  }
  const asked = new URLSearchParams(location.search).get("mode");
  if (asked && !mode()) notify("mode", `${unusable("mode", asked)} Use present or embed.`);
  startPresenter();
  if (mode() === "embed") writeAddress();
}

/** Within one tab, the header leads back to each page as the visitor left it. */
function wayBack(path) {
  sessionStorage.setItem(location.pathname, location.search);
  let left = new URLSearchParams(sessionStorage.getItem(path) ?? "");
  // An uploaded network comes along, and so does the mode.
  const network = new URLSearchParams(location.search).get("network");
  if (isUpload(network) && left.get("network") !== network) left = new URLSearchParams({ network });
  left.delete("mode");
  if (mode()) left.set("mode", mode());
  return left;
}
