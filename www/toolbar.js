// The text box and the buttons over it, tied to the draft.

import { atomsOf, wordsOf } from "./atoms.js";
import { CHIP_KINDS } from "./chip-kinds.js";
import { editChip } from "./chip.js";
import { byId, make } from "./dom.js";
import { draft, draftChanged } from "./draft.js";
import { Editor } from "./editor.js";
import { setMember, without } from "./fields.js";
import { live, on } from "./live.js";

/** @typedef {import("./types.js").Fields} Fields */

/** @type {Fields} */
const DEFAULT_STYLE = { color: "yellow", blink: false };

const colorButtons = [...byId("toolbar").querySelectorAll("button")].filter(
  ({ dataset }) => dataset.color,
);

const editor = new Editor(byId("editor"), {
  changed() {
    draft.body = { ...wordsOf(editor.atoms), ...without(draft.body, ["text", "lines", "message"]) };
    showStyle();
    draftChanged();
  },
  selected: showStyle,
  async chipChosen(at) {
    const span = await editChip(editor.atoms[at].span);
    editor.focus();
    if (span !== undefined) editor.replace(span ? [{ span }] : [], { start: at, end: at + 1 });
  },
});

/** @param {string} name */
const inherited = (name) => draft.body[name] ?? DEFAULT_STYLE[name];

/**
 * The value that a press of its button would change. Undefined if the characters differ.
 * @param {string} name
 */
function commonStyle(name) {
  if (editor.isBetweenWords()) return editor.typingStyle()[name] ?? inherited(name);
  const selected = editor.selected();
  const atoms = (selected.length > 0 ? selected : editor.atoms).filter(({ text }) => text !== "\n");
  const values = new Set(atoms.map(({ span }) => span[name] ?? inherited(name)));
  return values.size > 1 ? undefined : ([...values][0] ?? inherited(name));
}

function showStyle() {
  Object.assign(editor.host.dataset, { color: inherited("color"), blink: inherited("blink") });
  const color = commonStyle("color");
  for (const button of colorButtons) button.ariaPressed = String(button.dataset.color === color);
  byId("blink").ariaPressed = String(Boolean(commonStyle("blink")));
}

/**
 * Styles the selection; between words, what is typed next; and otherwise all of the text.
 * @param {string} name
 * @param {unknown} value
 */
function applyStyle(name, value) {
  const { length } = editor.selected();
  editor.focus();
  const ownValue = value === inherited(name) ? undefined : value;
  if (editor.isBetweenWords()) {
    editor.chooseTypingStyle(name, ownValue);
    showStyle();
  } else if (length > 0 && length < editor.atoms.length) {
    editor.style(name, ownValue);
  } else {
    setMember(draft.body, name, value === DEFAULT_STYLE[name] ? undefined : value);
    editor.style(name, undefined, { start: 0, end: editor.atoms.length });
  }
}

/** @param {Fields} span */
export function insertChip(span) {
  // The JSON view may have changed the draft since the text box was last shown.
  if (editor.host.closest("[hidden]")) loadEditor();
  editor.focus();
  editor.replace([{ span: { ...editor.typingStyle(), ...span } }]);
}

/** @param {boolean} isOpen */
function showInsertable(isOpen) {
  byId("insertable").hidden = !isOpen;
  byId("insert").ariaExpanded = String(isOpen);
}

/** @param {string} kind */
async function insertNew(kind) {
  showInsertable(false);
  editor.focus();
  if (kind === "column") {
    draft.body.columns ??= "auto";
    editor.type("\t");
  } else {
    const span = await editChip(CHIP_KINDS[kind].start, { isNew: true });
    if (span) insertChip(span);
  }
}

export function loadEditor() {
  editor.load(atomsOf(draft.body));
  showInsertable(false);
  showStyle();
}

export const focusEditor = () => editor.focus();

export function setUpToolbar() {
  const choices = Object.entries(CHIP_KINDS).map(([value, { label }]) => [value, label]);
  for (const [kind, label] of [...choices, ["column", "Next column"]])
    byId("insertable").append(
      make("button", { type: "button", onclick: () => insertNew(kind) }, label),
    );
  byId("insert").addEventListener("click", () => showInsertable(byId("insertable").hidden));

  for (const button of colorButtons)
    button.addEventListener("click", () => applyStyle("color", button.dataset.color));
  byId("blink").addEventListener("click", () => applyStyle("blink", !commonStyle("blink")));
  // The text keeps the focus, and so its selection, and a phone keeps its keyboard up.
  for (const button of byId("toolbar").querySelectorAll("button"))
    button.addEventListener("mousedown", (event) => event.preventDefault());

  on("sign", () => {
    const colors = live.status?.capabilities.colors ?? [];
    for (const button of colorButtons) button.hidden = !colors.includes(button.dataset.color ?? "");
  });
}
