// The address, which always leads back to what is on screen.

// Safari refuses more than about three changes of address a second.
const WRITE_MS = 350;

/** "present", "embed" or undefined. */
export const mode = () => document.documentElement.dataset.mode;

/** The parameters with which the page was opened, less the mode. */
export const opened = Object.fromEntries([...new URLSearchParams(location.search)].filter(([name]) => name !== "mode"));

/** A query string of the parameters that have a value. */
export function spell(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value !== null && value !== undefined);
  return String(new URLSearchParams(given)).replaceAll("%2C", ",");
}

let describe = () => null;
let timer = null;
let written = -Infinity;

/** `parts(mode)` gives the query strings that describe the page, or nothing while it is loading. */
export function describeWith(parts) {
  describe = parts;
}

/** This page's address in another mode, or by default in none. */
export function link(inMode = null) {
  const url = new URL(location.href);
  const parts = describe(inMode) ?? [spell(opened)];
  url.search = [...parts, spell({ mode: inMode })].filter(Boolean).join("&");
  return url.href;
}

/** Leave what is on screen in the browser's history, for Back to return to. */
export function keepAddress() {
  history.replaceState(null, "", link(mode()));
  history.pushState(null, "", link(mode()));
}

export function writeAddress() {
  const write = () => {
    [timer, written] = [null, performance.now()];
    history.replaceState(null, "", link(mode()));
    document.getElementById("unembed").href = link();
  };
  const wait = written + WRITE_MS - performance.now();
  if (wait <= 0) write();
  else timer ??= setTimeout(write, wait);
}
