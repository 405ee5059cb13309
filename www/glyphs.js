// The glyph editor, and the library of shapes to start from.

import { get, pathOf } from "./api.js";
import { composeFrom } from "./compose.js";
import { byId, control, fillList, find, make } from "./dom.js";
import { DotGrid } from "./dots.js";
import { clearOutcome, clearProblem, onSubmit, submit } from "./feedback.js";
import { keepFresh, live } from "./live.js";

/** @typedef {import("./types.js").Glyph} Glyph */

const SVG = "http://www.w3.org/2000/svg";

const form = find("#glyph-form", HTMLFormElement);
const first = new DotGrid(byId("glyph-first"));
const second = new DotGrid(byId("glyph-second"));

/** @type {Glyph[]} */
let glyphs = [];

const cellHeight = () => live.status?.capabilities.cell_height ?? 0;
const isAnimated = () => control(form, "animated").checked;

/** @param {string[]} rows */
function createIcon(rows) {
  const icon = document.createElementNS(SVG, "svg");
  icon.setAttribute("viewBox", `-1 -1 6 ${rows.length + 1}`);
  icon.ariaHidden = "true";
  for (const [mark, name] of [
    ["#", "lit"],
    [".", "dark"],
  ]) {
    // A line of no length with round ends is a dot.
    const dots = rows.flatMap((row, y) =>
      [...row].map((dot, x) => (dot === mark ? `M${x} ${y}h0` : "")),
    );
    const path = icon.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("class", name);
    path.setAttribute("d", dots.join(""));
  }
  return icon;
}

function arrangeForm() {
  const stored = glyphs.find(({ name }) => name === control(form, "name").value);
  byId("glyph-second").hidden = !isAnimated();
  byId("glyph-delete").hidden = !stored || stored.built_in;
  byId("glyph-use").hidden = !stored;
}

/** @param {Glyph} glyph */
function edit({ name, rows, alternate_rows, fallback }) {
  const height = Math.max(rows.length, cellHeight());
  first.load(rows, height);
  second.load(alternate_rows ?? rows, height);
  control(form, "name").value = name;
  control(form, "fallback").value = fallback;
  control(form, "animated").checked = Boolean(alternate_rows);
  clearProblem(form);
  clearOutcome(form);
  arrangeForm();
}

const startAfresh = () => edit({ name: "", rows: [], fallback: "", built_in: false });

/** @param {Glyph} glyph */
function createTile(glyph) {
  const onclick = () => {
    edit(glyph);
    find("button", HTMLElement, first.host).focus();
  };
  return make(
    "li",
    {},
    make("button", { type: "button", onclick }, createIcon(glyph.rows), glyph.name),
  );
}

async function load() {
  glyphs = await get("glyphs");
  const own = glyphs.filter(({ built_in }) => !built_in);
  fillList(byId("own-glyphs"), own, createTile);
  fillList(
    byId("built-in-glyphs"),
    glyphs.filter(({ built_in }) => built_in),
    createTile,
  );
  byId("no-own-glyphs").hidden = own.length > 0;
  byId("no-user-glyphs").hidden = live.status?.capabilities.user_glyphs !== 0;

  const { rows } = first;
  if (rows.length < cellHeight()) {
    first.load(rows, cellHeight());
    second.load(second.rows, cellHeight());
  }
  arrangeForm();
}

const path = () => pathOf("glyphs", control(form, "name").value);

function describeSave() {
  const body = {
    rows: first.rows,
    alternate_rows: isAnimated() ? second.rows : undefined,
    fallback: control(form, "fallback").value || undefined,
  };
  return { method: "PUT", path: path(), body };
}

/** @param {(lit: boolean) => boolean} change */
function changeAll(change) {
  for (const grid of [first, second]) grid.changeAll(change);
}

async function remove() {
  if (!(await submit(form, () => ({ method: "DELETE", path: path() }), "Deleted"))) return;
  // The button is about to go.
  control(form, "name").focus();
}

function use() {
  const { value: name } = control(form, "name");
  composeFrom("text", {
    lines: [[{ glyph: name }, ` ${name}`]],
    align: "center",
    valign: "middle",
  });
}

export function setUpGlyphs() {
  form.addEventListener("input", () => {
    clearOutcome(form);
    arrangeForm();
  });
  onSubmit(form, () => submit(form, describeSave, "Saved"));
  byId("glyph-new").addEventListener("click", startAfresh);
  byId("glyph-invert").addEventListener("click", () => changeAll((lit) => !lit));
  byId("glyph-clear").addEventListener("click", () => changeAll(() => false));
  byId("glyph-delete").addEventListener("click", remove);
  byId("glyph-use").addEventListener("click", use);
  keepFresh(form, ["glyphs"], load);
}
