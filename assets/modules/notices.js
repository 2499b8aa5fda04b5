// The line of notices above the panels.

import { Refusal } from "./api.js";
import { byId } from "./dom.js";

const notices = new Map();

/** Show one notice per topic. Empty text takes it away. */
export function notify(topic, text) {
  if ((notices.get(topic) ?? "") === text) return;
  notices.set(topic, text);
  byId("notice").textContent = [...notices.values()].filter(Boolean).join(" ");
}

export const unusable = (name, text) => `The link's ${name}=${text} is not understood.`;

/** For `catch`: the server's refusals are for the visitor, and anything else is a bug. */
export function showRefusal(error) {
  if (!(error instanceof Refusal)) throw error;
  notify("refusal", error.message);
}
