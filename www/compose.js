// Compose: the form, its preview and its curl command.

import { Problem, get, request } from "./api.js";
import { byId, control, fillList, find, make, setText } from "./dom.js";
import { Draft } from "./draft.js";
import { EXAMPLES } from "./examples.js";
import {
  clearOutcome,
  clearProblem,
  onSubmit,
  showProblem,
  showWarnings,
  submit,
} from "./feedback.js";
import { emit, keepFresh, live, on } from "./live.js";
import { FILM_TAIL_MS, Player, fetchFilm, fullestAfter, reducedMotion } from "./player.js";
import { goTo } from "./sections.js";
import { curlCommand, setUpSnippet } from "./snippet.js";
import { formatDuration, readOut } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

const form = find("#compose-form", HTMLFormElement);
const draft = new Draft(form);
const player = new Player(byId("compose-preview"));
const setCurl = setUpSnippet(form);

// The effect is played when it is chosen, and not again at every key that is typed.
let playedEffect = "";
/** @type {number | undefined} A message that is being edited, for its new version to replace. */
let replacedMessage;
// What Send was told stays until the next change, whatever a check that was under way finds.
let wasSent = false;

function arrangeForm() {
  for (const part of form.querySelectorAll("[data-for]")) {
    if (part instanceof HTMLElement) part.hidden = !part.dataset.for?.includes(draft.kind);
  }
  byId("text-field").hidden = draft.usesSpans;
  byId("lines-field").hidden = !draft.usesSpans;
  const extras = Object.keys(draft.extras).join(", ");
  const notes = [
    replacedMessage && draft.kind === "message" && "This replaces the message that it came from.",
    extras && `Also kept as written: ${extras}.`,
  ];
  setText(byId("compose-extras"), notes.filter(Boolean).join(" "));
  try {
    setCurl(curlCommand(draft.write()));
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
    setCurl(`# ${problem.message.replace(/\s+/g, " ")}`);
  }
}

/** @param {Fields} content */
async function showPreview(content) {
  const effect = `${content.effect} ${content.step_ms}`;
  const replays = effect !== playedEffect && !reducedMotion.matches;
  playedEffect = effect;
  const film = await fetchFilm(replays ? content : { ...content, effect: "direct" });
  // By then the first screenful has crossed the wire.
  const settledMs = Math.min(film.length_ms - 0.9 * FILM_TAIL_MS, FILM_TAIL_MS);
  if (reducedMotion.matches) player.still(film, fullestAfter(film, settledMs));
  else player.play(film, { fromMs: replays && content.effect ? 0 : settledMs });

  player.host.ariaLabel = `Preview: ${readOut(film.lines)}`;
  const screens = Math.ceil(film.lines.length / (live.status?.rows ?? 1));
  const notes = [
    screens > 1 && `${screens} screens`,
    !film.complete && `first ${formatDuration(film.length_ms / 1000)}`,
  ];
  setText(byId("compose-length"), notes.filter(Boolean).join(" · "));
  return film;
}

/** Has the API check what a preview does not take. Gives nothing if it cannot be asked. */
async function dryRun() {
  if (draft.kind === "page" && !control(form, "name").value) return undefined;
  const { method, path, body } = draft.write();
  return request(method, `${path}?dry_run=true`, body).catch((problem) =>
    isAboutDraft(problem) ? Promise.reject(problem) : undefined,
  );
}

async function check() {
  try {
    const film = await showPreview(draft.content());
    showWarnings(form, ((await dryRun()) ?? film).warnings);
    if (!wasSent) clearProblem(form);
  } catch (problem) {
    if (!wasSent && isAboutDraft(problem)) showProblem(form, problem);
  }
}

/**
 * The rest, such as a token that may only read, can wait until Send is pressed.
 * @param {unknown} problem
 */
function isAboutDraft(problem) {
  if (!(problem instanceof Problem)) throw problem;
  return problem.status === 400 || problem.status === 413;
}

function onChange() {
  wasSent = false;
  clearOutcome(form);
  arrangeForm();
  emit("draft");
}

async function replay() {
  try {
    player.play(await fetchFilm(draft.content()));
  } catch (problem) {
    showProblem(form, problem);
  }
}

async function send() {
  wasSent = true;
  const replaced = draft.kind === "message" ? replacedMessage : undefined;
  if (!(await submit(form, () => draft.write())) || !replaced) return;
  replacedMessage = undefined;
  arrangeForm();
  // It may have ended meanwhile, or have been replaced through its key.
  await request("DELETE", `messages/${replaced}`).catch(() => {});
}

/**
 * @param {"text" | "page" | "message"} kind
 * @param {Fields} item
 */
function load(kind, item) {
  replacedMessage = kind === "message" ? item.id : undefined;
  playedEffect = "";
  draft.load(kind, item);
  clearProblem(form);
  onChange();
}

/**
 * Goes to Compose with a page, a message or other content in the form.
 * @param {"text" | "page" | "message"} kind
 * @param {Fields} item
 */
export function composeFrom(kind, item) {
  load(kind, item);
  goTo("compose");
  control(form, draft.usesSpans ? "lines" : "text").focus();
}

/**
 * Goes to Compose with this effect chosen.
 * @param {string} effect
 * @param {number} [stepMs]
 */
export function composeWithEffect(effect, stepMs) {
  control(form, "effect").value = effect;
  control(form, "step_ms").value = String(stepMs ?? "");
  goTo("compose");
  control(form, "effect").focus();
  onChange();
}

async function fitToSign() {
  const colors = live.status?.capabilities.colors ?? [];
  byId("color-field").hidden = colors.length === 0;
  for (const input of byId("color-field").querySelectorAll("input")) {
    input.disabled = !colors.includes(input.value);
    if (input.disabled && input.checked) control(form, "color").value = "yellow";
  }

  /** @type {import("./types.js").Effect[]} */
  const effects = await get("effects");
  const names = effects.filter(({ kind }) => kind === "transfer").map(({ name }) => name);
  fillList(control(form, "effect"), names, (name) => make("option", {}, name));
  arrangeForm();
}

export function setUpCompose() {
  for (const { name, kind, body } of EXAMPLES) {
    byId("examples").append(
      make("button", { type: "button", onclick: () => load(kind, body) }, name),
    );
  }
  control(form, "spans").addEventListener("input", () => draft.seedSpans());
  form.addEventListener("input", onChange);
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  byId("compose-new").addEventListener("click", () => composeFrom("text", {}));
  byId("compose-replay").addEventListener("click", replay);
  onSubmit(form, send);

  // Other sections load effects into the form, so the list is fetched even while it is hidden.
  keepFresh(document.body, [], fitToSign);
  keepFresh(form, ["draft", "glyphs", "settings"], check);
  on("sign", () => (replacedMessage = undefined));
  on("reset", arrangeForm);
  arrangeForm();
}
