// The dialog in which one chip is set up, with a preview of it.

import { get } from "./api.js";
import { CHIP_KINDS, kindOf } from "./chip-kinds.js";
import { byId, find, make, setText } from "./dom.js";
import { createGlyphTile } from "./dots.js";
import { clearProblem, isAboutBody, onSubmit, showProblem, showWarnings } from "./feedback.js";
import { createField, onFieldInput, setMember, showFields } from "./fields.js";
import { coalesce } from "./pace.js";
import { Player, fetchPreview } from "./player.js";
import { showThresholds } from "./thresholds.js";
import { suggestValues } from "./values.js";

/** @typedef {import("./types.js").Fields} Fields */

const TYPING_REST_MS = 200;

const dialog = find("#chip-dialog", HTMLDialogElement);
const form = find("#chip-form", HTMLFormElement);
const player = new Player(byId("chip-preview"));

/** @type {Fields} */
let span = {};
let kind = "";
/** @type {(result: Fields | null | undefined) => void} */
let answer = () => {};

/** Resolves to the API's refusal of the span, if it has one. */
async function tryOut() {
  try {
    const preview = await fetchPreview({ lines: [span] });
    player.playSettled(preview);
    showWarnings(form, preview.warnings);
    return undefined;
  } catch (error) {
    if (!isAboutBody(error)) return undefined;
    // The API names a field by its place in the page, which means nothing here.
    const problem = /** @type {import("./api.js").Problem} */ (error);
    problem.field = problem.field.replace(/^lines\[0\]\.?/, "");
    problem.message = problem.message.replace(/^"lines\[0\][^"]*"/, "This");
    return problem;
  }
}

// A half-filled form is not wrong yet, so only Done shows a refusal.
const showPreview = coalesce(async () => (await tryOut()) ?? clearProblem(form), TYPING_REST_MS);

async function finish() {
  const problem = await tryOut();
  if (problem) showProblem(form, problem)?.focus();
  else close(span);
}

/** @param {Fields | null | undefined} result */
function close(result) {
  dialog.close();
  answer(result);
}

async function listGlyphs() {
  /** @type {import("./types.js").Glyph[]} */
  const glyphs = await get("glyphs");
  const tiles = glyphs.map((glyph) =>
    createGlyphTile(glyph, () => close({ ...span, glyph: glyph.name })),
  );
  byId("chip-glyphs").replaceChildren(...tiles);
}

/**
 * @param {Fields} original It is not changed.
 * @param {{isNew?: boolean}} [options]
 * @returns {Promise<Fields | null | undefined>} Null to remove it, and undefined to leave it.
 */
export function editChip(original, { isNew = false } = {}) {
  span = structuredClone(original);
  kind = kindOf(span);
  const { label, fields, hasThresholds } = CHIP_KINDS[kind];
  setText(byId("chip-title"), label);
  byId("chip-fields").replaceChildren(...fields.map(createField));
  showFields(byId("chip-fields"), span);
  showThresholds(byId("thresholds"), span, showPreview);
  byId("chip-thresholds").hidden = !hasThresholds;
  byId("chip-remove").hidden = isNew;
  byId("chip-glyphs").hidden = kind !== "glyph";
  byId("chip-preview").hidden = byId("chip-done").hidden = kind === "glyph";
  player.clear();
  clearProblem(form);
  showWarnings(form, []);
  dialog.showModal();
  byId("chip-fields").querySelector("input, select")?.closest("label")?.focus();

  (kind === "glyph" ? listGlyphs() : suggestValues()).catch((problem) =>
    showProblem(form, problem),
  );
  showPreview();
  return new Promise((resolve) => (answer = resolve));
}

function addThreshold() {
  span.thresholds = [span.thresholds ?? [], { color: "red" }].flat();
  showThresholds(byId("thresholds"), span, showPreview);
  find("li:last-child [name=limit]", HTMLElement, byId("thresholds")).focus();
}

export function setUpChips() {
  byId("zones").append(
    ...Intl.supportedValuesOf("timeZone").map((value) => make("option", { value })),
  );
  onFieldInput(byId("chip-fields"), (name, value) => {
    // The field that names its kind stays, even when it is empty.
    setMember(span, name, name === kind ? (value ?? "") : value === false ? undefined : value);
    showPreview();
  });
  onSubmit(form, finish);
  byId("threshold-add").addEventListener("click", addThreshold);
  byId("chip-remove").addEventListener("click", () => close(null));
  byId("chip-cancel").addEventListener("click", () => close(undefined));
  dialog.addEventListener("cancel", () => close(undefined));
}
