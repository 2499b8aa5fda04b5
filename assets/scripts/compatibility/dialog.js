// Modal dialogs for Safari before 15.4, to which <dialog> is an unknown element. See dialogs.css.
(() => {
  if ("HTMLDialogElement" in window) return;

  /** @type {{ dialog: HTMLElement, opener: Element | null } | null} */
  let shown = null;

  /** @param {HTMLElement} dialog */
  const focusInside = (dialog) => dialog.querySelector("button")?.focus();

  /** @this {HTMLElement} */
  function isOpen() {
    return this === shown?.dialog;
  }

  /** @this {HTMLElement} */
  function showModal() {
    shown = { dialog: this, opener: document.activeElement };
    this.setAttribute("role", "dialog");
    this.setAttribute("aria-modal", "true");
    this.setAttribute("open", "");
    focusInside(this);
  }

  /** @this {HTMLElement} */
  function close() {
    this.removeAttribute("open");
    if (this !== shown?.dialog) return;
    const { opener } = shown;
    shown = null;
    if (opener instanceof HTMLElement) opener.focus();
  }

  Object.defineProperties(HTMLUnknownElement.prototype, {
    open: { get: isOpen },
    showModal: { value: showModal },
    close: { value: close },
  });

  addEventListener("keydown", ({ key }) => {
    if (shown && key === "Escape") close.call(shown.dialog);
  });

  /**
   * The page behind a dialog takes neither touches nor the focus.
   * @param {Event} event
   */
  function keepInside(event) {
    if (!shown || !(event.target instanceof Node) || shown.dialog.contains(event.target)) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "focusin") focusInside(shown.dialog);
  }

  for (const kind of ["click", "focusin", "mousedown", "pointerdown", "touchstart"]) {
    addEventListener(kind, keepInside, { capture: true, passive: false });
  }
})();
