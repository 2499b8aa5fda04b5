// The address, which always leads back to what is on screen.

// Safari refuses more than about three changes of address a second.
const WRITE_MS = 350;
// gunicorn refuses a request line of more than 4,094 bytes, and IIS a query of more than 2,048.
const LONGEST_QUERY = 2000;

/** "present", "embed" or undefined. */
export const mode = () => document.documentElement.dataset.mode;

/** Any other fragment names a part of the page. */
const holdsParameters = ({ hash }) => hash.includes("=");

/** The parameters of a URL, from its query and from its fragment. */
export const parametersOf = (url) => new URLSearchParams(`${url.search}&${holdsParameters(url) ? url.hash.slice(1) : ""}`);

/** A page's address with this query. A long one goes in the fragment, which no server is sent. */
export function addressOf(page, query, inMode = null) {
  const url = new URL(page, location.href);
  if (holdsParameters(url)) url.hash = "";
  url.search = [query, spell({ mode: inMode })].filter(Boolean).join("&");
  // The server reads the mode, to know whether the page may be framed.
  if (url.search.length > LONGEST_QUERY) Object.assign(url, { search: spell({ mode: inMode }), hash: query });
  return url.href;
}

// A browser does not load an address that differs only in its fragment, as two long scenarios do.
addEventListener("hashchange", ({ oldURL, newURL }) => {
  if ([oldURL, newURL].some((href) => holdsParameters(new URL(href)))) location.reload();
});

/** The parameters with which the page was opened, less the mode. */
export const opened = Object.fromEntries([...parametersOf(location)].filter(([name]) => name !== "mode"));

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
  const parts = describe(inMode) ?? [spell(opened)];
  return addressOf(location.href, parts.filter(Boolean).join("&"), inMode);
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
