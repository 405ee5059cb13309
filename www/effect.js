// One effect in a dialog: a large preview, its parameters, and the ways to use it.

import { SPEEDS } from "./choices.js";
import { composeWithEffect } from "./compose.js";
import { byId, find, setText } from "./dom.js";
import {
  clearOutcome,
  clearProblem,
  onSubmit,
  showProblem,
  showWarnings,
  submit,
} from "./feedback.js";
import { createField, onFieldInput, setMember } from "./fields.js";
import { coalesce } from "./pace.js";
import { Player, fetchPreview, reducedMotion } from "./player.js";
import { demonstrate } from "./samples.js";
import { addStep } from "./sequence.js";
import { curlCommand, setUpSnippet } from "./snippet.js";
import { titleOf } from "./words.js";

/** @typedef {import("./types.js").Effect} Effect */

const TYPING_REST_MS = 200;
/** How long the text stands after its effect, before the sign goes back to what it showed. */
const PAUSE_S = 2;

/** @type {Record<string, string>} */
const LABELS = { cycles: "Times", from: "From brightness", to: "To brightness" };

const dialog = find("#effect-dialog", HTMLDialogElement);
const form = find("#effect-form", HTMLFormElement);
const player = new Player(byId("effect-preview"));
const setCurl = setUpSnippet(form);

/** @type {Effect} */
let effect;
/** @type {import("./types.js").Fields} */
let parameters = {};

function describeWrite() {
  const { step, over } = demonstrate(effect, parameters);
  const steps = [...(over ? [over] : []), { ...step, pause: PAUSE_S }];
  return { method: "POST", path: "queue", body: { steps, restore: true } };
}

const preview = coalesce(async () => {
  const { step, over } = demonstrate(effect, parameters);
  setCurl(curlCommand(describeWrite()));
  try {
    const frames = await fetchPreview({ ...step, over });
    player.play(frames, { loop: !reducedMotion.matches });
    clearProblem(form);
    showWarnings(form, frames.warnings);
  } catch (problem) {
    showProblem(form, problem);
  }
}, TYPING_REST_MS);

/** @param {[string, {min: number, max: number, default: number}]} parameter */
function createParameter([name, { min, max, default: usual }]) {
  if (name === "step_ms")
    return createField({ name, label: "Speed", choices: SPEEDS, number: "numeric" });
  const label = `${LABELS[name] ?? titleOf(name)}, ${min} to ${max}`;
  return createField({ name, label, hint: String(usual), number: "numeric" });
}

/** @param {Effect} chosen */
export function openEffect(chosen) {
  effect = chosen;
  parameters = {};
  player.clear();
  setText(byId("effect-title"), titleOf(effect.name));
  setText(byId("effect-description"), effect.description);
  byId("effect-parameters").replaceChildren(
    ...Object.entries(effect.parameters).map(createParameter),
  );
  byId("effect-compose").hidden = effect.kind !== "transfer";
  clearOutcome(form);
  dialog.showModal();
  preview();
}

export function setUpEffect() {
  onFieldInput(form, (name, value) => {
    setMember(parameters, name, value);
    preview();
  });
  onSubmit(form, () => submit(form, describeWrite, "Played"));
  byId("effect-close").addEventListener("click", () => dialog.close());
  byId("effect-step").addEventListener("click", () => {
    dialog.close();
    addStep({ ...demonstrate(effect, parameters).step, pause: PAUSE_S });
  });
  byId("effect-compose").addEventListener("click", () => {
    dialog.close();
    composeWithEffect(effect.name, parameters.step_ms);
  });
}
