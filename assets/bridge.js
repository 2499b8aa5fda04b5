// Dash looks for client-side callbacks here. Each hands its inputs to its page's module.
(() => {
  const here = document.currentScript.src;
  const pages = ["explore", "lessons", "paper", "phase"];

  // Before anything is drawn, so that the page does not jump.
  const mode = new URLSearchParams(location.search).get("mode");
  if (["embed", "present"].includes(mode)) document.documentElement.dataset.mode = mode;

  // The buttons appear a moment before their script is ready, and should not seem to work till then.
  document.body.setAttribute("inert", "");

  function showFailure(error) {
    const text = "A part of this page did not load. Reload the page, and if that does not help, update the browser.";
    document.body.prepend(Object.assign(document.createElement("p"), { className: "notice", role: "alert", textContent: text }));
    console.error(error);
  }

  function forwardTo(name) {
    let page;
    return (settings) => {
      const changes = window.dash_clientside.callback_context.triggered;
      page ??= import(new URL(`modules/${name}.js`, here))
        .then((module) => module.start(settings), showFailure)
        .finally(() => document.body.removeAttribute("inert"));
      for (const { prop_id: input, value } of changes) {
        page.then((onInput) => onInput?.(input.split(".")[0], value));
      }
      return window.dash_clientside.no_update;
    };
  }

  const usm = Object.fromEntries(pages.map((name) => [name, forwardTo(name)]));
  usm.layout = () => JSON.parse(document.getElementById("page-layout").textContent);
  window.dash_clientside = { ...window.dash_clientside, usm };
})();
