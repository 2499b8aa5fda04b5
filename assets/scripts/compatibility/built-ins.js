// Built-ins that iOS 15.0 or Chrome 100 lacks, and that our scripts or the bundles beside them call.
(() => {
  /**
   * Add a method where it is missing. Like a native one, it stays out of `for...in`.
   * @param {object} owner
   * @param {string} name
   * @param {Function} value
   */
  function supply(owner, name, value) {
    if (!(name in owner)) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }

  /**
   * @this {unknown[]}
   * @param {number} index
   */
  function at(index) {
    return this[index < 0 ? this.length + index : index];
  }

  /**
   * @this {unknown[]}
   * @param {(item: unknown, index: number, all: unknown[]) => unknown} matches
   */
  function findLastIndex(matches) {
    let index = this.length - 1;
    while (index >= 0 && !matches(this[index], index, this)) index--;
    return index;
  }

  /**
   * @param {object} owner
   * @param {PropertyKey} name
   */
  function hasOwn(owner, name) {
    return Object.prototype.hasOwnProperty.call(owner, name);
  }

  /** @param {number} ms */
  function timeout(ms) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), ms);
    return controller.signal;
  }

  supply(Array.prototype, "at", at);
  supply(Array.prototype, "findLastIndex", findLastIndex);
  supply(Object, "hasOwn", hasOwn);
  supply(AbortSignal, "timeout", timeout);

  const attributes = { role: "role", ariaLabel: "aria-label", ariaPressed: "aria-pressed", ariaCurrent: "aria-current" };
  for (const [property, attribute] of Object.entries(attributes)) {
    if (property in Element.prototype) continue;
    Object.defineProperty(Element.prototype, property, {
      /** @this {Element} */
      get() {
        return this.getAttribute(attribute);
      },
      /**
       * @this {Element}
       * @param {string | null} value
       */
      set(value) {
        if (value === null) this.removeAttribute(attribute);
        else this.setAttribute(attribute, value);
      },
    });
  }
})();
