// Builds a sequence of steps for the effect queue, and lists the sequences that are playing.

import { get, request } from "./api.js";
import { SPEEDS, timeChoices } from "./choices.js";
import { byId, find, make, rowButton, setText } from "./dom.js";
import { createEffectOptions } from "./effect-groups.js";
import {
  clearOutcome,
  clearProblem,
  isAboutBody,
  onSubmit,
  perform,
  showProblem,
  showWarnings,
  submit,
} from "./feedback.js";
import { createField, onFieldInput, setMember, showFields } from "./fields.js";
import { setUpListing } from "./listing.js";
import { emit, keepFresh, onThisSign } from "./live.js";
import { Player, fetchPreview, reducedMotion } from "./player.js";
import { createHandle } from "./reorder.js";
import { recall, remember } from "./storage.js";
import { offerUndo } from "./undo.js";
import { count, summarise } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

const PAUSES = timeChoices("No pause", [1, 2, 3, 5, 10, 30, 60]);
/** The parameters that only an effect on the light takes. */
const LIGHT_PARAMETERS = ["cycles", "from", "to"];

const fold = find("#sequence-fold", HTMLDetailsElement);
const form = find("#sequence-form", HTMLFormElement);
const player = new Player(byId("sequence-preview"));

/** @type {{steps: Fields[], repeat?: number | string, restore?: boolean}} The body that is sent. */
const sequence = recall("sequence", { steps: [], restore: true });
/** @type {import("./types.js").Effect[]} */
let effects = [];

/** @param {Fields} step */
const worksOnLight = (step) =>
  effects.some(({ name, kind }) => name === step.effect && kind !== "transfer");

function changed() {
  remember("sequence", sequence);
  clearOutcome(form);
  emit("sequence");
}

/**
 * @param {Fields} step
 * @param {string} name
 * @param {unknown} value
 */
function changeStep(step, name, value) {
  if (name === "text") for (const other of ["lines", "title", "message"]) delete step[other];
  if (name === "effect") for (const other of LIGHT_PARAMETERS) delete step[other];
  setMember(step, name, value);
}

/**
 * A step's text is kept while it has an effect on the light, which takes none.
 * @param {Fields} step
 */
function describeStep(step) {
  const { effect, step_ms, cycles, from, to, palette, pause } = step;
  return worksOnLight(step) ? { effect, step_ms, cycles, from, to, palette, pause } : step;
}

const describeBody = () => ({ ...sequence, steps: sequence.steps.map(describeStep) });

/**
 * @param {Fields} step
 * @param {number} index
 */
function createRow(step, index) {
  const subject = `step ${index + 1}`;
  const text = createField({ name: "text", label: "Text", hint: summarise(step) });
  const effect = createField({ name: "effect", label: "Effect", choices: [] });
  effect.querySelector("select")?.append(...createEffectOptions(effects));
  const fields = make(
    "div",
    { className: "fields" },
    text,
    effect,
    createField({ name: "step_ms", label: "Speed", choices: SPEEDS, number: "numeric" }),
    createField({ name: "pause", label: "Then wait", choices: PAUSES, number: "numeric" }),
  );
  showFields(fields, step);
  text.hidden = worksOnLight(step);
  onFieldInput(fields, (name, value) => {
    changeStep(step, name, value);
    text.hidden = worksOnLight(step);
    changed();
  });

  const handle = createHandle(subject, (from, to) => {
    sequence.steps.splice(to, 0, ...sequence.steps.splice(from, 1));
    showSteps();
    find(`li:nth-child(${to + 1}) .handle`, HTMLElement, byId("steps")).focus();
  });
  const remove = () => {
    sequence.steps.splice(index, 1);
    showSteps();
    byId("steps").focus();
    offerUndo(`Removed ${subject}`, () => addStep(step, index));
  };
  const row = make("li", {}, handle, fields, rowButton("Remove", subject, remove, "once"));
  row.dataset.fields = `steps[${index}]`;
  return row;
}

function showSteps() {
  byId("steps").replaceChildren(...sequence.steps.map(createRow));
  setText(
    find("summary .quiet", HTMLElement, fold),
    sequence.steps.length ? count(sequence.steps.length, "step") : "",
  );
  changed();
}

/**
 * @param {Fields} step
 * @param {number} [index]
 */
export function addStep(step, index = sequence.steps.length) {
  sequence.steps.splice(index, 0, step);
  fold.open = true;
  showSteps();
  byId("steps").children[index].querySelector("select")?.scrollIntoView({ block: "nearest" });
}

async function showPreview() {
  player.host.hidden = sequence.steps.length === 0;
  if (player.host.hidden || !fold.open) return;
  try {
    const preview = await fetchPreview({ ...describeBody(), repeat: 1, restore: false });
    player.play(preview, { loop: !reducedMotion.matches });
    showWarnings(form, preview.warnings);
    clearProblem(form);
  } catch (problem) {
    if (!isAboutBody(problem)) throw problem;
    showProblem(form, problem);
  }
}

function setUpQueue() {
  const card = byId("queue");
  const summariseStep = (/** @type {Fields} */ step) =>
    summarise(step) || step.effect || (step.palette ? "palette" : "pause");

  /**
   * @param {string} path
   * @param {Fields[]} stopped
   */
  async function stop(path, stopped) {
    const queue = onThisSign("queue");
    await request("DELETE", path);
    if (stopped.length === 0) return;
    offerUndo(`Stopped ${count(stopped.length, "sequence")}`, async () => {
      for (const { steps, repeat, restore } of stopped)
        await request("POST", queue, { steps, repeat, restore });
    });
  }

  const listed = setUpListing(card, "queue", {
    title: ({ steps }) => count(steps.length, "step"),
    text: ({ steps }) => steps.map(summariseStep).join(" → "),
    notes: ({ running, step, pass, repeat }) => [
      running && `at step ${step}`,
      repeat === "forever" ? "until it is stopped" : repeat > 1 && `pass ${pass} of ${repeat}`,
    ],
    buttons: (title, current) => [
      rowButton(
        "Stop",
        title,
        () => perform(card, () => stop(`queue/${current().id}`, [current()]), ""),
        "once",
        "writes",
      ),
    ],
  });
  byId("queue-clear").addEventListener("click", () =>
    perform(card, () => stop("queue", listed()), ""),
  );
}

export function setUpSequence() {
  showFields(byId("sequence-options"), sequence);
  onFieldInput(byId("sequence-options"), (name, value) => {
    setMember(sequence, name, value);
    changed();
  });
  byId("step-add").addEventListener("click", () => {
    addStep({ text: "", pause: 2 });
    find("li:last-child input", HTMLElement, byId("steps")).focus();
  });
  fold.addEventListener("toggle", () => emit("sequence"));
  onSubmit(form, () =>
    submit(form, () => ({ method: "POST", path: "queue", body: describeBody() }), "Played"),
  );
  keepFresh(form, ["sequence"], showPreview);
  keepFresh(form, [], async () => {
    const listed = await get("effects");
    if (JSON.stringify(listed) === JSON.stringify(effects)) return;
    effects = listed;
    showSteps();
  });
  setUpQueue();
}
