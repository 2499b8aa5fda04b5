// Keeps the Mantine controls in step with the scenario, and tells a visitor's input from our own.

import { mode } from "./address.js";
import { byId } from "./dom.js";
import { notify } from "./notices.js";

// With more sliders than this the panel tightens up, to fit a projector without scrolling.
const ROOMY_SLIDERS = 6;

export class Controls {
  #known = new Map();

  /** `stops` lists each parameter's slider values. `onSlide(name, value)` is called when one moves. */
  constructor(stops, onSlide) {
    this.#watchSliders(onSlide);
    this.#watchMending();
    this.stops = stops;
    const staysFolded = mode() === "embed" || !byId("controls").open;
    const phone = matchMedia("(max-width: 760px)");
    const fold = () => {
      const panel = byId("controls");
      panel.classList.toggle("folded", staysFolded || phone.matches);
      panel.open = !panel.classList.contains("folded");
    };
    phone.addEventListener("change", fold);
    fold();
    for (const name of Object.keys(stops)) {
      byId(`${name}-box`)?.setAttribute("aria-describedby", `${name}-message`);
    }
  }

  /** A Dash callback would tell of a move 50 ms later. */
  #watchSliders(onSlide) {
    let touched = null;
    for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, ({ target }) => (touched = target), true);
    const observer = new MutationObserver((changes) => {
      for (const { target } of changes) {
        const slider = target.closest("[id$=-slider]");
        const [name, index] = [slider.id.split("-")[0], Number(target.getAttribute("aria-valuenow"))];
        if (slider.contains(touched) && this.isNews(slider.id, index)) onSlide(name, this.stops[name][index]);
      }
    });
    observer.observe(byId("controls"), { subtree: true, attributeFilter: ["aria-valuenow"] });
  }

  /** A refused control goes back to the value in force, so Dash sees no change when that is chosen. */
  #watchMending() {
    const clear = (control) => this.#showMessage(control.id.split("-")[0], "");
    const onTyping = ({ target, type, key, repeat }) => {
      const isInForce = this.#known.get(`${target.id}.value`) === JSON.stringify(target.value);
      if (target.id.endsWith("-box") && isInForce && (type === "input" || (key === "Enter" && !repeat))) clear(target);
    };
    for (const kind of ["input", "keydown"]) byId("controls").addEventListener(kind, onTyping);
    // An open menu lies outside its control. The keyboard chooses an option by clicking it too.
    const onChoice = ({ target }) => {
      const menu = target.closest?.("[role=option]") && byId("controls").querySelector(".with-message input[data-expanded]");
      if (menu) clear(menu);
    };
    addEventListener("click", onChoice, true);
  }

  /** Set a component's properties, unless it has them already: Dash redraws on every call. */
  set(id, properties) {
    const changed = Object.entries(properties).filter(([key, value]) => this.#learn(`${id}.${key}`, value));
    if (changed.length) window.dash_clientside.set_props(id, Object.fromEntries(changed));
  }

  /** Whether a value that Dash reports came from the visitor, rather than from `set`. */
  isNews(id, value) {
    return this.#learn(`${id}.${typeof value === "boolean" ? "checked" : "value"}`, value);
  }

  #learn(key, value) {
    const text = JSON.stringify(value);
    if (this.#known.get(key) === text) return false;
    this.#known.set(key, text);
    return true;
  }

  /** Show a scene's values and messages. The controls in `busy` are the visitor's for now. */
  show({ values, messages, hidden, locked, menus, preset, stops: allStops }, busy) {
    this.stops = allStops;
    let sliders = 0;
    for (const [name, stops] of Object.entries(this.stops)) {
      byId(`${name}-control`).hidden = hidden.includes(name);
      this.#showMessage(name, messages[name] ?? "");
      if (stops.length && !hidden.includes(name) && !byId("more").contains(byId(`${name}-control`))) sliders++;
      const value = values[name];
      const disabled = locked.includes(name);
      if (byId(`${name}-menu`)) {
        if (!busy.has(name)) this.set(`${name}-menu`, { ...(menus[name] && { data: menus[name] }), value });
        continue;
      }
      this.set(`${name}-box`, { value, disabled });
      if (!stops.length || !value) continue;
      byId(`${name}-slider`).querySelector("[role=slider]")?.setAttribute("aria-valuetext", value);
      if (busy.has(name)) continue;
      const range = { max: Math.max(1, stops.length - 1), disabled: disabled || stops.length < 2 };
      this.set(`${name}-slider`, { ...range, value: nearest(stops, Number(value)) });
    }
    this.set("preset-menu", { value: preset });
    byId("controls").classList.toggle("crowded", sliders > ROOMY_SLIDERS);
    const homeless = Object.keys(messages).filter((name) => !Object.hasOwn(this.stops, name) || hidden.includes(name));
    notify("link", homeless.map((name) => messages[name]).join(" "));
  }

  #showMessage(name, text) {
    const message = byId(`${name}-message`);
    if (message.textContent === text) return;
    message.textContent = text;
    byId(`${name}-control`).classList.toggle("with-message", Boolean(text));
    byId(`${name}-box`)?.setAttribute("aria-invalid", Boolean(text));
    if (!text) return;
    for (const fold of [byId("more"), byId("controls")]) fold.open ||= fold.contains(message);
    message.scrollIntoView({ block: "nearest" });
  }
}

function nearest(stops, value) {
  const distances = stops.map((stop) => Math.abs(stop - value));
  return distances.indexOf(Math.min(...distances));
}
