// What every page shares: the theme, the Share button and the line of notices.

import { Refusal, connection } from "./api.js";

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
    link.addEventListener("click", (event) => {
      sessionStorage.setItem(location.pathname, location.search);
      event.currentTarget.search = sessionStorage.getItem(link.pathname) ?? "";
    });
  }
  const label = byId("share").querySelector(".text");
  byId("share").addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      label.textContent = "Link copied";
      setTimeout(() => (label.textContent = "Share"), 2000);
    } catch {
      // Browsers keep the clipboard from pages served over plain HTTP, as in most classrooms.
      prompt("Copy this link:", location.href);
    }
  });
}

export function download(name, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(element("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
