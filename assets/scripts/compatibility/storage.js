// A browser may deny storage to a page, as inside a course's frame. Dash's stores would then throw,
// so the page gets one that lasts until it is closed.
for (const name of /** @type {const} */ (["localStorage", "sessionStorage"])) {
  try {
    window[name].getItem("");
  } catch {
    const items = new Map();
    const value = {
      getItem: (/** @type {string} */ key) => items.get(key) ?? null,
      setItem: (/** @type {string} */ key, /** @type {unknown} */ text) => items.set(key, String(text)),
      removeItem: (/** @type {string} */ key) => items.delete(key),
    };
    Object.defineProperty(window, name, { value });
  }
}
