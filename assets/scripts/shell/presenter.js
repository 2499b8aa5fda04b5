// Presenter mode. Single keys act only in it, so that they never surprise anyone else.

import { byId, showButton } from "../../modules/dom.js";
import { mode, writeAddress } from "./address.js";

/** Fires "change" when the mode is entered or left. */
export const presenter = new EventTarget();

export const isPresenting = () => mode() === "present";

/** @type {Record<string, (key: string) => unknown>} What a shortcut's `action` can name, besides a button. */
export const actions = {
  // eslint-disable-next-line compat/compat -- Where there is no full screen, the key does nothing.
  "full screen": () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.()),
};

/** @param {string} selector Of a button, which is pressed if it is on screen. */
function press(selector) {
  const button = document.querySelector(selector);
  if (button instanceof HTMLElement && button.getClientRects().length) button.click();
}

/** @param {Messages.Shortcut[]} shortcuts */
export function startPresenter(shortcuts) {
  const label = () => showButton(byId("present"), "screen", isPresenting() ? "Leave" : "Present");
  label();
  byId("present").addEventListener("click", () => {
    if (isPresenting()) delete document.documentElement.dataset.mode;
    else document.documentElement.dataset.mode = "present";
    label();
    presenter.dispatchEvent(new Event("change"));
    writeAddress();
  });

  // Space belongs to a control that the keyboard has reached, but not to one that was just clicked.
  let isTabbing = false;
  addEventListener("pointerdown", () => (isTabbing = false));
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    isTabbing ||= key === "Tab";
    if (!isPresenting() || !(target instanceof HTMLElement)) return;
    const isTaken = event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented;
    const isTyping = target.matches(":read-write") || (key === " " && isTabbing && target !== document.body);
    // Otherwise the next shortcut would be typed into the box. Its own handler comes first.
    if (isTyping && !isTabbing && ["Enter", "Escape"].includes(key)) setTimeout(() => target.blur());
    const action = shortcuts.find(({ keys }) => keys.includes(key?.toLowerCase()))?.action;
    if (!action || isTaken || isTyping) return;
    event.preventDefault();
    if (key === " ") target.blur();
    const modals = [...document.querySelectorAll(".dialog")].map(({ id }) => id.replace("dialog", "modal"));
    const open = modals.find((id) => window.dash_component_api.getLayout(id).props.opened);
    if (open) window.dash_clientside.set_props(open, { opened: false });
    else if (action.startsWith("#")) press(action);
    else actions[action]?.(key);
  });
}
