// What every page shares: the theme, the header and the line of notices.

import { Refusal, connection } from "./api.js";
import { isUpload } from "./uploads.js";

export const byId = (id) => document.getElementById(id);

export const count = (number) => number.toLocaleString("en-US");

/** An element with text or other elements inside. Text is never read as markup. */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Change a button's icon and text. */
export function showButton(button, icon, text) {
  button.firstChild.className = `icon icon-${icon}`;
  button.lastChild.textContent = text;
}

export const theme = () => document.documentElement.dataset.mantineColorScheme ?? "light";

export function onThemeChange(listener) {
  new MutationObserver(listener).observe(document.documentElement, {
    attributeFilter: ["data-mantine-color-scheme"],
  });
}

const notices = new Map();

/** Show one notice per topic. Empty text takes it away. */
export function notify(topic, text) {
  if ((notices.get(topic) ?? "") === text) return;
  notices.set(topic, text);
  byId("notice").textContent = [...notices.values()].filter(Boolean).join(" ");
}

/** For `catch`: the server's refusals are for the visitor, and anything else is a bug. */
export function showRefusal(error) {
  if (!(error instanceof Refusal)) throw error;
  notify("refusal", error.message);
}

export function startShell() {
  connection.addEventListener("change", () =>
    notify("connection", connection.lost ? "The server is not answering. Reconnecting…" : ""),
  );
  // Within one tab, the header leads back to each page as the visitor left it.
  for (const link of document.querySelectorAll(".masthead nav a")) {
    link.addEventListener("click", () => {
      sessionStorage.setItem(location.pathname, location.search);
      const left = sessionStorage.getItem(link.pathname) ?? "";
      // An uploaded network comes along.
      const network = new URLSearchParams(location.search).get("network");
      link.search = isUpload(network) && !left.includes(network) ? `network=${network}` : left;
    });
  }
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close").addEventListener("click", () => dialog.close());
  }
}

/** A function that calls `action` after `ms`, once, however often it is called in the meantime. */
export function throttled(ms, action) {
  let timer = null;
  return () => {
    timer ??= setTimeout(() => {
      timer = null;
      action();
    }, ms);
  };
}

export function download(name, content) {
  const url = URL.createObjectURL(new Blob([content]));
  Object.assign(element("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
