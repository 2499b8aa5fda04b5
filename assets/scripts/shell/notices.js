// What the script has to tell the visitor. The server's own notices are a Dash component's.

// The word that the server is busy outlasts the pause by this much, so that it does not flicker.
const BUSY_MS = 1500;

/** The server said no; asking again will not help. */
export class Refusal extends Error {}

/** The server keeps failing, though it may yet recover. */
export class Outage extends Refusal {}

/** @type {Set<() => void>} The callbacks that wait for the visitor to try again. */
export const stalled = new Set();

/** @type {Map<string, string>} */
const notices = new Map();

/** @type {(topic: string, text: string) => void} Show one notice per topic. Empty text takes it away. */
export function notify(topic, text) {
  if ((notices.get(topic) ?? "") === text && !stalled.size) return;
  notices.set(topic, text);
  const line = document.querySelector("#script-notice") ?? document.querySelector("#before-page");
  const onclick = () => {
    stalled.forEach((resume) => resume());
    clearRefusal();
  };
  const again = stalled.size && notices.get("refusal") ? [" ", Object.assign(document.createElement("button"), { className: "link", textContent: "Try again", onclick })] : [];
  line?.replaceChildren(...[[...notices.values()].filter(Boolean).join(" "), ...again].filter(Boolean));
  // A dialog covers that line.
  for (const own of document.querySelectorAll(".dialog .failure")) own.textContent = notices.get("refusal") ?? "";
}

/** @param {unknown} error For `catch`: refusals are for the visitor, and anything else is a bug. */
export function showRefusal(error) {
  if (!(error instanceof Refusal)) throw error;
  notify("refusal", error.message);
}

export const isRefusalShown = () => Boolean(notices.get("refusal"));

export const clearRefusal = () => notify("refusal", "");

let busyTimer = 0;

/** @param {number} ms */
export function showBusy(ms) {
  const corner = document.getElementById("busy");
  if (!corner) return;
  corner.textContent ||= "The server is busy, so long computations take turns.";
  clearTimeout(busyTimer);
  busyTimer = setTimeout(() => (corner.textContent = ""), ms + BUSY_MS);
}
