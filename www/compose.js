// The Write section: the form around the text box, its preview, and Send.

import { Problem, get, request } from "./api.js";
import { DURATIONS, LIFETIMES, SPEEDS } from "./choices.js";
import { byId, control, find, setText } from "./dom.js";
import {
  bodyOf,
  checkedBody,
  contentOf,
  createDraft,
  draft,
  draftChanged,
  editedItem,
  replaceDraft,
  setJson,
  setKind,
  suggestedName,
  versionOf,
} from "./draft.js";
import { createEffectOptions } from "./effect-groups.js";
import {
  clearOutcome,
  clearProblem,
  isAboutBody,
  onSubmit,
  perform,
  showProblem,
  showWarnings,
} from "./feedback.js";
import { createOptions, onFieldInput, setMember, showFields, without } from "./fields.js";
import { keepFresh, live, on, signName } from "./live.js";
import { Player, fetchPreview, reducedMotion } from "./player.js";
import { describeDraft, describeSending } from "./promise.js";
import { noteSent, setUpRecent } from "./recent.js";
import { describeSchedule } from "./schedule-words.js";
import { SchedulePicker } from "./schedule.js";
import { goTo } from "./sections.js";
import { NAME_IN_USE, describeWrite, sendDraft } from "./send.js";
import { curlCommand, setUpSnippet } from "./snippet.js";
import { focusEditor, loadEditor, setUpToolbar } from "./toolbar.js";
import { formatBody, formatDuration, readOut, titleOf } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {import("./draft.js").Kind} Kind */

const form = find("#compose-form", HTMLFormElement);
const json = find("#json", HTMLTextAreaElement);
const jsonView = find("#json-view", HTMLInputElement);
const toAll = find("#to-all", HTMLInputElement);
const bodyAreas = [...form.querySelectorAll(".body-fields")].filter(
  (area) => area instanceof HTMLElement,
);
const player = new Player(byId("compose-preview"));
const setCurl = setUpSnippet(form);
const schedule = new SchedulePicker(byId("page-schedule"), "Always", (value) =>
  changeField("schedule", value),
);

/** @type {import("./promise.js").Outlook | undefined} */
let outlook;
// The effect is played when it is chosen, and not again at every key that is typed.
let playedEffect = "";
// What Send was told stays until the next change, whatever a check that was under way finds.
let wasSent = false;

/**
 * @param {string} name
 * @param {unknown} value
 */
function changeField(name, value) {
  setMember(draft.body, name, value === false ? undefined : value);
  draftChanged();
}

/** Everything that follows from the draft, apart from the controls' own values. */
function arrangeForm() {
  const { kind, body } = draft;
  for (const part of form.querySelectorAll("[data-for]")) {
    if (part instanceof HTMLElement) part.hidden = !part.dataset.for?.includes(kind);
  }
  byId("text-field").hidden = byId("toolbar").hidden = jsonView.checked;
  byId("json-field").hidden = !jsonView.checked;
  byId("to-all-field").hidden = live.signs.length < 2;
  control(form, "name").placeholder = suggestedName();
  setText(byId("compose-title"), describeDraft());
  setText(byId("send"), toAll.checked ? "Send to all" : editedItem() ? "Save" : "Send");
  setText(
    byId("compose-promise"),
    toAll.checked ? `Goes to ${live.signs.length} signs.` : describeSending(outlook),
  );
  const hasEffect = typeof body.effect === "string" && body.effect !== "direct";
  setText(find("#layout-fold .quiet", HTMLElement), hasEffect ? titleOf(body.effect) : "");
  setText(find("#timing-fold .quiet", HTMLElement), describeSchedule(body.schedule));
  try {
    setCurl(curlCommand(describeWrite()));
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
    setCurl(`# ${problem.message.replace(/\s+/g, " ")}`);
  }
}

function showOptions() {
  for (const area of bodyAreas) showFields(area, draft.body);
  schedule.show(draft.body.schedule);
}

function showDraft() {
  control(form, "kind").value = draft.kind;
  control(form, "name").value = draft.name;
  jsonView.checked ||= draft.brokenJson !== undefined;
  json.value = draft.brokenJson ?? formatBody(draft.body);
  loadEditor();
  showOptions();
}

function switchView() {
  try {
    checkedBody();
    showDraft();
  } catch (problem) {
    jsonView.checked = true;
    showProblem(form, problem)?.focus();
  }
  arrangeForm();
}

/** @param {Fields} content */
async function showPreview(content) {
  const effect = `${content.effect} ${content.step_ms}`;
  const replays = effect !== playedEffect && content.effect && !reducedMotion.matches;
  playedEffect = effect;
  const preview = await fetchPreview(replays ? content : { ...content, effect: "direct" });
  if (replays) player.play(preview);
  else player.playSettled(preview);

  player.host.ariaLabel = `Preview: ${readOut(preview.lines)}`;
  const screens = Math.ceil(preview.lines.length / (live.status?.rows ?? 1));
  const notes = [
    screens > 1 && `${screens} screens`,
    !preview.complete && `first ${formatDuration(preview.length_ms / 1000)}`,
  ];
  setText(byId("compose-length"), notes.filter(Boolean).join(" · "));
  return preview;
}

/** Has the API check what a preview does not take. Gives nothing if it cannot be asked. */
async function dryRun() {
  if (live.readOnly) return undefined;
  const { method, path, body } = describeWrite();
  return request(method, `${path}?dry_run=true`, body).catch((problem) =>
    isAboutBody(problem) ? Promise.reject(problem) : undefined,
  );
}

async function check() {
  try {
    const preview = await showPreview(contentOf(checkedBody()));
    const { warnings } = (await dryRun()) ?? preview;
    if (wasSent && toAll.checked) return;
    showWarnings(form, warnings);
    if (!wasSent) clearProblem(form);
  } catch (problem) {
    if (!isAboutBody(problem)) throw problem;
    if (!wasSent) showProblem(form, problem);
  }
}

function onDraftChange() {
  if (document.activeElement !== json) json.value = draft.brokenJson ?? formatBody(draft.body);
  arrangeForm();
  if (!draft.unsent && wasSent) return;
  wasSent = false;
  byId("compose-replace").hidden = true;
  clearOutcome(form);
}

async function replay() {
  try {
    player.play(await fetchPreview(contentOf(checkedBody())));
  } catch (problem) {
    showProblem(form, problem);
  }
}

async function send(mayReplace = false) {
  wasSent = true;
  const write = () =>
    sendDraft(toAll.checked ? live.signs : [signName()], mayReplace).catch((problem) => {
      byId("compose-replace").hidden = problem.status !== NAME_IN_USE || problem.field;
      throw problem;
    });
  if (!(await perform(form, write))) return;
  if (mayReplace) byId("send").focus();
  byId("compose-replace").hidden = true;
  control(form, "name").value = draft.name;
  noteSent();
}

/** @param {import("./draft.js").Draft} next */
function startDraft(next) {
  replaceDraft(next);
  goTo("compose");
  if (jsonView.checked) json.focus();
  else focusEditor();
}

/** @param {Kind} kind */
export const composeNew = (kind) => startDraft(createDraft(kind, { text: "" }));

/**
 * @param {"page" | "message"} kind
 * @param {Fields} item As it is listed.
 */
export function editItem(kind, item) {
  const { name = "", id } = item;
  toAll.checked = false;
  startDraft({
    // The playlist has the switch, which may be pressed while this is being edited.
    ...createDraft(kind, without(bodyOf(item), ["enabled"])),
    name,
    origin: { sign: signName(), kind, name, id, version: versionOf(item) },
  });
}

export function composeForAll() {
  toAll.checked = true;
  goTo("compose");
  arrangeForm();
  focusEditor();
}

/**
 * @param {string} effect
 * @param {unknown} stepMs
 */
export function composeWithEffect(effect, stepMs) {
  changeField("effect", effect);
  changeField("step_ms", stepMs);
  showOptions();
  goTo("compose");
  byId("send").focus();
}

async function loadEffects() {
  /** @type {import("./types.js").Effect[]} */
  const effects = await get("effects");
  const transfers = effects.filter(({ kind }) => kind === "transfer");
  control(form, "effect").replaceChildren(...createEffectOptions(transfers));
  for (const area of bodyAreas) showFields(area, draft.body);
}

async function loadOutlook() {
  const [pages, rotation, settings] = await Promise.all(["pages", "rotation", "settings"].map(get));
  outlook = { pages, rotation, settings };
  arrangeForm();
}

function listenToControls() {
  for (const area of bodyAreas) onFieldInput(area, changeField);
  byId("kinds").addEventListener("input", () => {
    setKind(/** @type {Kind} */ (control(form, "kind").value));
    showOptions();
    draftChanged();
  });
  control(form, "name").addEventListener("input", () => {
    draft.name = control(form, "name").value.trim();
    draftChanged();
  });
  json.addEventListener("input", () => {
    setJson(json.value);
    showOptions();
    draftChanged();
  });
  jsonView.addEventListener("change", switchView);
  toAll.addEventListener("change", arrangeForm);
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!event.repeat) byId("send").click();
  });
  byId("compose-new").addEventListener("click", () => composeNew(draft.kind));
  byId("compose-replay").addEventListener("click", replay);
  byId("compose-replace").addEventListener("click", () => send(true));
  onSubmit(form, () => send());
}

export function setUpCompose() {
  control(form, "step_ms").append(...createOptions(SPEEDS));
  control(form, "duration").append(...createOptions(DURATIONS));
  control(form, "ttl").append(...createOptions(LIFETIMES));
  setUpToolbar();
  setUpRecent(send);
  listenToControls();

  on("draft", onDraftChange);
  on("new draft", () => {
    playedEffect = "";
    wasSent = false;
    clearProblem(form);
    showDraft();
  });
  on("leaving", () => {
    outlook = undefined;
    wasSent = false;
    byId("compose-replace").hidden = true;
  });
  for (const topic of ["status", "signs", "lost"]) on(topic, arrangeForm);
  keepFresh(form, [], loadEffects);
  keepFresh(form, ["pages", "rotation", "settings"], loadOutlook);
  keepFresh(form, ["draft", "glyphs", "settings", "section"], check);
  showDraft();
  arrangeForm();
}
