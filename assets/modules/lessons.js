// The Lessons page: a list of lessons, and each step of one as predict, run, explain.

import { addressOf, describeWith, keepAddress, mode, opened, spell, writeAddress } from "./address.js";
import { post } from "./api.js";
import { plotlyLoaded } from "./chart.js";
import { byId, element } from "./dom.js";
import { showRefusalIn } from "./notices.js";
import { isPresenting, shortcut } from "./presenter.js";
import { startShell } from "./shell.js";
import { Stage } from "./stage.js";

const made = (tag, properties, ...children) => Object.assign(element(tag, ...children), properties);

/** The server wrote this markup from Markdown, and escaped any HTML in that. */
const prose = (innerHTML, tag = "div") => made(tag, { className: "prose", innerHTML });

/** A link whose target is worked out when it is used, since the mode and the settings change. */
function linkTo(href, properties, ...children) {
  const link = made("a", { href: href(), ...properties }, ...children);
  for (const kind of ["pointerdown", "keydown"]) link.addEventListener(kind, () => (link.href = href()));
  return link;
}

const lessonsAt = (lesson) => () => `lessons?${spell({ lesson, mode: mode() })}`;

/** Returns the function that receives the controls' values from Dash. */
export async function start(settings) {
  const notice = made("p", { className: "notice", role: "alert" });
  byId("contents").before(notice);
  const [lessons] = await Promise.all([post("lessons", {}).catch(showRefusalIn(notice)), plotlyLoaded()]);
  if (!lessons) return startShell();
  const stage = new Stage(settings, () => {});
  const place = placeIn(lessons);
  if (place) new Classroom(lessons, stage).show(...place);
  else showContents(lessons);
  startShell();
  return stage.listener();
}

/** The lesson that the address names, and the index of its step. */
function placeIn(lessons) {
  const address = new URLSearchParams(location.search);
  const lesson = lessons.find(({ name }) => name.toLowerCase() === address.get("lesson")?.toLowerCase());
  return lesson && [lesson, Math.min(Math.max(parseInt(address.get("step")) || 1, 1), lesson.steps.length) - 1];
}

function showContents(lessons) {
  const entries = lessons.map(({ name, title, summary, steps }) => {
    const length = made("p", { className: "note" }, `${steps.length} step${steps.length > 1 ? "s" : ""}`);
    return made("li", { className: "card" }, element("h3", linkTo(lessonsAt(name), {}, title)), prose(summary), length);
  });
  byId("lesson-list").replaceChildren(...entries);
  if (opened.lesson) {
    byId("lesson-list").before(made("p", { className: "notice" }, `There is no lesson named “${opened.lesson}” here.`));
  }
  byId("contents").hidden = false;
}

class Classroom {
  /** The button that takes the lesson further. */
  #onward = null;

  constructor(lessons, stage) {
    Object.assign(this, { lessons, stage });
    byId("classroom").hidden = false;
    describeWith(() => [spell({ lesson: this.lesson.name, step: this.index + 1 })]);
    shortcut(["pagedown"], "Page Down", "Go on with the lesson", () => this.#onward.click());
    shortcut(["pageup"], "Page Up", "The step before", () => this.#back());
    // A link to a part of the page also goes into the history, and must not restart the step.
    addEventListener("popstate", () => {
      const place = placeIn(lessons);
      if (!this.#isAt(...place)) this.show(...place);
    });
  }

  #isAt(lesson, index) {
    return lesson === this.lesson && index === this.index;
  }

  #go(lesson, index) {
    if (!this.#isAt(lesson, index)) keepAddress();
    this.show(lesson, index);
  }

  show(lesson, index) {
    const isFirst = !this.lesson;
    Object.assign(this, { lesson, index, step: lesson.steps[index] });
    const { title, question, choices, action } = this.step;
    this.stage.close();
    byId("classroom").classList.add("veiled");
    byId("veil").textContent = `${choices.length ? "Make your prediction first. " : ""}The simulation will run here.`;
    const options = choices.map(({ html }) => element("label", made("input", { type: "radio", name: "prediction" }), prose(html, "span")));
    const ballot = made("fieldset", { hidden: !choices.length }, element("legend", "Your prediction"), ...options);
    const heading = made("h3", { tabIndex: -1 }, title);
    const message = made("p", { className: "message", role: "alert" });
    ballot.addEventListener("change", () => (message.textContent = ""));
    const run = () => {
      const chosen = options.findIndex((option) => option.control.checked);
      // A lecturer takes the vote by a show of hands.
      const mustChoose = choices.length && chosen < 0 && !isPresenting();
      message.textContent = mustChoose ? "Choose a prediction first." : "";
      if (!mustChoose) this.#run(ballot, options, chosen);
    };
    byId("lesson").replaceChildren(this.#navigation(), element("h2", lesson.title), heading, prose(question), ballot, message, this.#button(action, run));
    byId("lesson-answer").replaceChildren();
    writeAddress();
    if (!isFirst) heading.focus();
  }

  #back() {
    const earlier = this.lessons[this.lessons.indexOf(this.lesson) - 1];
    if (this.index || !earlier) this.#go(this.lesson, Math.max(0, this.index - 1));
    else this.#go(earlier, earlier.steps.length - 1);
  }

  #navigation() {
    const steps = this.lesson.steps.map(({ title }, index) => {
      const properties = { className: "button", title, ariaLabel: `Step ${index + 1}`, ariaCurrent: index === this.index ? "step" : null };
      return made("button", { ...properties, onclick: () => this.#go(this.lesson, index) }, String(index + 1));
    });
    return made("nav", { ariaLabel: "Steps" }, linkTo(lessonsAt(null), {}, "All lessons"), ...steps);
  }

  #button(text, onclick) {
    return (this.#onward = made("button", { className: "button primary", onclick }, text));
  }

  async #run(ballot, options, chosen) {
    const button = this.#onward;
    ballot.disabled = button.disabled = true;
    await this.stage.open(Object.fromEntries(new URLSearchParams(this.step.query)), true);
    if (button !== this.#onward) return;
    button.remove();
    byId("classroom").classList.remove("veiled");
    byId("lesson-answer").replaceChildren(this.#button("Explain what happened", () => this.#explain(options, chosen)));
    byId("lesson-answer").classList.add("unexplained");
    this.#onward.focus({ preventScroll: true });
    this.#onward.scrollIntoView({ block: "nearest" });
    document.querySelector(".stage").scrollIntoView();
  }

  #explain(options, chosen) {
    const { choices, explanation } = this.step;
    choices.forEach(({ right }, n) => right && options[n].append(made("b", { className: "outcome" }, "happens")));
    const isJudged = chosen >= 0 && choices.some(({ right }) => right);
    const judgement = !isJudged ? "What happened" : choices[chosen].right ? "As you predicted" : "Not as you predicted";
    const heading = made("h3", { tabIndex: -1 }, judgement);
    const inExplore = linkTo(() => addressOf("./", this.stage.describe()?.filter(Boolean).join("&") ?? this.step.query), { target: "_blank" }, "Open in Explore");
    byId("lesson-answer").replaceChildren(heading, prose(explanation), made("div", { className: "actions" }, this.#next(), inExplore));
    byId("lesson-answer").classList.remove("unexplained");
    heading.focus({ preventScroll: true });
    byId("lesson-answer").scrollIntoView({ block: "nearest" });
  }

  #next() {
    if (this.index + 1 < this.lesson.steps.length) return this.#button("Next step", () => this.#go(this.lesson, this.index + 1));
    const following = this.lessons[this.lessons.indexOf(this.lesson) + 1];
    if (following) return this.#button("Next lesson", () => this.#go(following, 0));
    return this.#button("All lessons", () => location.assign(lessonsAt(null)()));
  }
}
