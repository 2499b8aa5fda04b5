// Presenter mode. Single keys act only in it, so that they never surprise anyone else.

import { mode, writeAddress } from "./address.js";
import { byId, element, showButton } from "./dom.js";

/** Fires "change" when the mode is entered or left. */
export const presenter = new EventTarget();

export const isPresenting = () => mode() === "present";

const actions = new Map();

/** `keys` are as KeyboardEvent.key names them, in lower case. */
export function shortcut(keys, shown, description, action) {
  for (const key of keys) actions.set(key, action);
  byId("keys-list").append(element("dt", element("kbd", shown)), element("dd", description));
}

/** A key that presses a button, if that is on screen. */
export function shortcutFor(id, key, description, shown = key.toUpperCase()) {
  shortcut([key], shown, description, () => byId(id).getClientRects().length && byId(id).click());
}

export function startPresenter() {
  const root = document.documentElement;
  const label = () => showButton(byId("present"), "screen", isPresenting() ? "Leave" : "Present");
  label();
  byId("present").addEventListener("click", () => {
    if (isPresenting()) delete root.dataset.mode;
    else root.dataset.mode = "present";
    label();
    presenter.dispatchEvent(new Event("change"));
    writeAddress();
  });
  byId("keys").addEventListener("click", () => byId("keys-dialog").showModal());

  shortcutFor("keys", "?", "This list");
  shortcutFor("present", "p", "Leave presenter mode");
  shortcutFor("share", "q", "The QR code");
  shortcutFor("theme", "t", "Light or dark");
  shortcut(["f"], "F", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen?.()));

  // Space belongs to a control that the keyboard has reached, but not to one that was just clicked.
  let isTabbing = false;
  addEventListener("pointerdown", () => (isTabbing = false));
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    isTabbing ||= key === "Tab";
    const isTaken = event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented;
    const isTyping = target.matches?.(":read-write") || (key === " " && isTabbing && target !== document.body);
    // Otherwise the next shortcut would be typed into the box. Its own handler comes first.
    if (isPresenting() && isTyping && !isTabbing && ["Enter", "Escape"].includes(key)) setTimeout(() => target.blur());
    const action = actions.get(key?.toLowerCase());
    if (!isPresenting() || !action || isTaken || isTyping) return;
    event.preventDefault();
    if (key === " ") document.activeElement.blur();
    const dialog = document.querySelector("dialog[open]");
    if (dialog) dialog.close();
    else action(key);
  });
}
