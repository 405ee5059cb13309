// One effect in a dialog: a large preview, its parameters, and the ways to use it.

import { composeWithEffect } from "./compose.js";
import { byId, find, make, setText } from "./dom.js";
import {
  clearOutcome,
  clearProblem,
  onSubmit,
  showProblem,
  showWarnings,
  submit,
} from "./feedback.js";
import { coalesce } from "./pace.js";
import { Player, fetchFilm, reducedMotion } from "./player.js";
import { demonstrate } from "./samples.js";
import { curlCommand, setUpSnippet } from "./snippet.js";

/** @typedef {import("./types.js").Effect} Effect */

const TYPING_REST_MS = 200;

/** @type {Record<string, string>} */
const LABELS = { step_ms: "Step, ms", cycles: "Cycles", from: "From contrast", to: "To contrast" };

const dialog = find("#effect-dialog", HTMLDialogElement);
const form = find("#effect-form", HTMLFormElement);
const player = new Player(byId("effect-preview"));
const setCurl = setUpSnippet(form);

/** @type {Effect} */
let effect;

function readParameters() {
  const given = [...byId("effect-parameters").querySelectorAll("input")].filter(
    ({ value }) => value,
  );
  return Object.fromEntries(given.map(({ name, valueAsNumber }) => [name, valueAsNumber]));
}

function describeWrite() {
  return { method: "POST", path: "queue", body: demonstrate(effect, readParameters()).step };
}

const preview = coalesce(async () => {
  const { step, over } = demonstrate(effect, readParameters());
  setCurl(curlCommand(describeWrite()));
  try {
    const film = await fetchFilm({ ...step, over });
    player.play(film, { loop: !reducedMotion.matches });
    clearProblem(form);
    showWarnings(form, film.warnings);
  } catch (problem) {
    showProblem(form, problem);
  }
}, TYPING_REST_MS);

/** @param {[string, {min: number, max: number, default: number}]} parameter */
function createField([name, range]) {
  const [min, max, placeholder] = [range.min, range.max, range.default].map(String);
  const input = make("input", { type: "number", name, min, max, placeholder });
  return make("div", { className: "field" }, make("label", {}, LABELS[name] ?? name, input));
}

/** @param {Effect} chosen */
export function openEffect(chosen) {
  effect = chosen;
  setText(byId("effect-title"), effect.name);
  setText(byId("effect-description"), effect.description);
  byId("effect-parameters").replaceChildren(...Object.entries(effect.parameters).map(createField));
  byId("effect-compose").hidden = effect.kind !== "transfer";
  clearOutcome(form);
  dialog.showModal();
  preview();
}

export function setUpEffect() {
  form.addEventListener("input", preview);
  onSubmit(form, () => submit(form, describeWrite, "Played"));
  byId("effect-close").addEventListener("click", () => dialog.close());
  byId("effect-compose").addEventListener("click", () => {
    dialog.close();
    composeWithEffect(effect.name, readParameters().step_ms);
  });
}
