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

const linkTopics = new Set();

/** A notice about one part of the link that was opened. It lasts until `forgetLink`. */
export function notifyOfLink(part, text) {
  linkTopics.add(`link's ${part}`);
  notify(`link's ${part}`, text);
}

export const forgetLink = () => linkTopics.forEach((topic) => notify(topic, ""));

export const unusable = (name, text) => `The link's ${name}=${text} is not understood.`;

/** For `catch`: the server's refusals are for the visitor, and anything else is a bug. */
export function showRefusal(error) {
  if (!(error instanceof Refusal)) throw error;
  notify("refusal", error.message);
}

export const isRefusalShown = () => Boolean(notices.get("refusal"));

export const clearRefusal = () => notify("refusal", "");

/** The same for a dialog, which covers the line of notices. */
export const showRefusalIn = (message) => (error) => {
  if (!(error instanceof Refusal)) throw error;
  message.textContent = error.message;
};
