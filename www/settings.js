// The night, and the other settings that this sign has. Save sends only those that were changed.

import { get, request } from "./api.js";
import { LIFETIMES } from "./choices.js";
import { byId, fillList, find, make } from "./dom.js";
import { clearOutcome, clearProblem, onSubmit, perform } from "./feedback.js";
import { createField, onFieldInput, setMember, showFields } from "./fields.js";
import { emit, keepFresh, on, onThisSign } from "./live.js";
import { SchedulePicker, nightSchedule, withSchedule } from "./schedule.js";
import { offerUndo } from "./undo.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {import("./fields.js").FieldSpec} FieldSpec */

const SCHEME_COLORS = {
  "": "Not chosen",
  yellow: "Yellow",
  red: "Red",
  green: "Green",
  off: "Dark",
};
const USUAL_NIGHT = { from: "22:00", to: "07:00", brightness: 0, wake: true };

/** @type {[string, FieldSpec[]][]} A field is offered if the sign lists its setting. */
const GROUPS = [
  [
    "Messages",
    [
      {
        name: "message_ttl",
        label: "Delete passing messages after",
        choices: LIFETIMES,
        number: "numeric",
      },
    ],
  ],
  [
    "Blinking",
    [
      { name: "flash_hz", label: "Blinks a second", hint: "As configured", number: "decimal" },
      { name: "auto_flash", label: "Let text blink", isSwitch: true },
    ],
  ],
  [
    "Colours",
    [
      { name: "color_scheme.normal", label: "Text", choices: SCHEME_COLORS },
      { name: "color_scheme.blink_on", label: "Blinking text", choices: SCHEME_COLORS },
      { name: "color_scheme.blink_off", label: "Between blinks", choices: SCHEME_COLORS },
      { name: "color_scheme.blink_ms", label: "A blink, in milliseconds", number: "numeric" },
      {
        name: "color_scheme.blank_minutes",
        label: "Goes dark if cut off for, minutes",
        hint: "Never",
        number: "numeric",
      },
    ],
  ],
  [
    "Cursor",
    [
      {
        name: "cursor.style",
        label: "Shape",
        choices: { off: "None", block: "Block", underscore: "Underline" },
      },
      { name: "cursor.row", label: "Row", number: "numeric" },
      { name: "cursor.column", label: "Column", number: "numeric" },
      { name: "cursor.blink", label: "Blink", isSwitch: true },
    ],
  ],
  [
    "Switches",
    [
      { name: "backlight", label: "Backlight", isSwitch: true },
      ...[0, 1, 2].map((line) => ({
        name: `accessories.${line}`,
        label: `Accessory ${line + 1}`,
        isSwitch: true,
      })),
    ],
  ],
];

const form = find("#settings-form", HTMLFormElement);
const hasNight = find("#has-night", HTMLInputElement);
const schedule = new SchedulePicker(byId("night-schedule"), "", (value) => {
  change("night", withSchedule(current().night, value));
});

/** @type {Fields} As last fetched. */
let settings = {};
/** @type {Fields} The settings that the user has changed and not saved, each whole. */
let changes = {};

const current = () => ({ ...settings, ...changes });
const settingOf = (/** @type {string} */ path) => path.split(".")[0];

/**
 * Changes settings, and offers to put the old ones back.
 * @param {Fields} body
 * @param {string} words
 */
export async function changeSettings(body, words) {
  const path = onThisSign("settings");
  const old = await request("GET", path);
  const receipt = await request("PATCH", path, body);
  const oldPart = Object.fromEntries(Object.keys(body).map((name) => [name, old[name]]));
  offerUndo(words, () => request("PATCH", path, oldPart));
  return receipt;
}

/**
 * @param {string} path
 * @param {unknown} value
 */
function change(path, value) {
  const name = settingOf(path);
  changes[name] ??= structuredClone(settings[name]);
  // Null brings a setting's default back.
  setMember(changes, path, path === name ? (value ?? null) : value);
  clearProblem(form);
  clearOutcome(form);
}

function show() {
  const { night } = current();
  showFields(byId("more-settings"), current());
  hasNight.checked = Boolean(night);
  byId("night").hidden = !night;
  if (!night) return;
  showFields(find("#night > .fields", HTMLElement), { night });
  schedule.show(nightSchedule(night));
}

/** @param {[string, FieldSpec[]]} group */
const createGroup = ([title, fields]) =>
  make(
    "div",
    {},
    make("h2", {}, title),
    make("div", { className: "fields" }, ...fields.map(createField)),
  );

async function load() {
  settings = await get("settings");
  /** @type {[string, FieldSpec[]][]} */
  const groups = GROUPS.map(([title, fields]) => [
    title,
    fields.filter(({ name }) => settingOf(name) in settings),
  ]);
  fillList(
    byId("more-settings"),
    groups.filter(([, fields]) => fields.length > 0),
    createGroup,
  );
  if (Object.keys(changes).length === 0) show();
}

async function save() {
  if (!(await perform(form, () => changeSettings(changes, "Changed the settings"), "Saved")))
    return;
  changes = {};
  emit("settings");
}

export function setUpSettings() {
  onFieldInput(byId("more-settings"), change);
  onFieldInput(find("#night > .fields", HTMLElement), change);
  hasNight.addEventListener("change", () => {
    change("night", hasNight.checked ? structuredClone(settings.night ?? USUAL_NIGHT) : null);
    show();
  });
  onSubmit(form, save);
  on("leaving", () => (changes = {}));
  keepFresh(form, ["settings"], load);
}
