// Small helpers for the page's elements.

export const byId = (id) => document.getElementById(id);

export const count = new Intl.NumberFormat("en-US").format;

/** An element with text or other elements inside. Text is never read as markup. */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Change a button's icon and text. */
export function showButton(button, icon, text) {
  button.firstChild.className = `icon icon-${icon}`;
  button.lastChild.textContent = text;
}

export const wantsStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export const theme = () => document.documentElement.dataset.mantineColorScheme ?? "light";

export function onThemeChange(listener) {
  new MutationObserver(listener).observe(document.documentElement, {
    attributeFilter: ["data-mantine-color-scheme"],
  });
}

/** A function that calls `action` after `ms`, once, however often it is called in the meantime. */
export function throttled(ms, action) {
  let timer = null;
  return () => {
    timer ??= setTimeout(() => {
      timer = null;
      action();
    }, ms);
  };
}

export function download(name, content) {
  const url = URL.createObjectURL(new Blob([content]));
  Object.assign(element("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Browsers keep the clipboard from pages served over plain HTTP, so there the text is selected. */
export async function copy(text, button, shown) {
  getSelection().selectAllChildren(shown);
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  const label = button.lastChild;
  label.dataset.own ??= label.textContent;
  label.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected: copy it";
  setTimeout(() => (label.textContent = label.dataset.own), 2000);
}
