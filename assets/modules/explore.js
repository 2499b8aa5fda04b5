// The Explore page: the stage, opened from the address and written back to it.

import { describeWith, opened, writeAddress } from "./address.js";
import { plotlyLoaded } from "./chart.js";
import { wantsStillness } from "./dom.js";
import { notify } from "./notices.js";
import { isPresenting } from "./presenter.js";
import { startShell } from "./shell.js";
import { Stage } from "./stage.js";

/** Returns the function that receives the controls' values from Dash. */
export async function start(settings) {
  await plotlyLoaded();
  const stage = new Stage(settings, writeAddress);
  // A panel that fills the projector should not fill the students' phones.
  describeWith((inMode) => stage.describe(isPresenting() && inMode !== "present"));
  startShell();
  stage.open({ ...(isPresenting() && { panels: "trajectory" }), ...opened }, !wantsStillness());
  if (wantsStillness()) notify("stillness", "This device asks for reduced motion, so the run waits for Play.");
  return stage.listener();
}
