// The glyph editor, and the library of shapes to start from.

import { get, pathOf, request, requestIfThere } from "./api.js";
import { byId, control, fillList, find } from "./dom.js";
import { DotGrid, createGlyphTile } from "./dots.js";
import { clearOutcome, clearProblem, onSubmit, perform } from "./feedback.js";
import { keepFresh, live, onThisSign } from "./live.js";
import { goTo } from "./sections.js";
import { insertChip } from "./toolbar.js";
import { offerUndo } from "./undo.js";

/** @typedef {import("./types.js").Glyph} Glyph */

const form = find("#glyph-form", HTMLFormElement);
const first = new DotGrid(byId("glyph-first"));
const second = new DotGrid(byId("glyph-second"));

/** @type {Glyph[]} */
let glyphs = [];

const cellHeight = () => live.status?.capabilities.cell_height ?? 0;
const isAnimated = () => control(form, "animated").checked;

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
  return createGlyphTile(glyph, () => {
    edit(glyph);
    find("button", HTMLElement, first.host).focus();
  });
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

function readGlyph() {
  return {
    rows: first.rows,
    alternate_rows: isAnimated() ? second.rows : undefined,
    fallback: control(form, "fallback").value || undefined,
  };
}

/**
 * @param {"PUT" | "DELETE"} method
 * @param {unknown} [body]
 */
async function write(method, body) {
  const { value: name } = control(form, "name");
  const path = onThisSign(pathOf("glyphs", name));
  const old = await requestIfThere("GET", path);
  const receipt = await request(method, path, body);
  const words = `${method === "PUT" ? "Replaced" : "Deleted"} the glyph “${name}”`;
  if (old)
    offerUndo(words, () => (old.built_in ? request("DELETE", path) : request("PUT", path, old)));
  return receipt;
}

/** @param {(lit: boolean) => boolean} change */
function changeAll(change) {
  for (const grid of [first, second]) grid.changeAll(change);
}

async function remove() {
  if (!(await perform(form, () => write("DELETE"), "Deleted"))) return;
  // The button is about to go.
  control(form, "name").focus();
}

function use() {
  goTo("compose");
  insertChip({ glyph: control(form, "name").value });
}

export function setUpGlyphs() {
  form.addEventListener("input", () => {
    clearOutcome(form);
    clearProblem(form);
    arrangeForm();
  });
  onSubmit(form, () => perform(form, () => write("PUT", readGlyph()), "Saved"));
  byId("glyph-new").addEventListener("click", startAfresh);
  byId("glyph-invert").addEventListener("click", () => changeAll((lit) => !lit));
  byId("glyph-clear").addEventListener("click", () => changeAll(() => false));
  byId("glyph-delete").addEventListener("click", remove);
  byId("glyph-use").addEventListener("click", use);
  keepFresh(form, ["glyphs"], load);
}
