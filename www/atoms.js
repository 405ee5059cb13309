// The editor's model of content: a flat list with one atom for each character or chip.
//
// A character is one UTF-16 unit, as the browser counts a selection. Its `span` is its style. A chip
// has no `text`, and its `span` is all of the API's span.

import { splitByColor } from "./ansi.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {{text?: string, span: Fields}} Atom */

const STYLE_FIELDS = ["color", "blink", "flash_color", "flash_phase", "cursor", "reveal"];

/** @param {Fields} span */
export const styleOf = (span) =>
  Object.fromEntries(STYLE_FIELDS.filter((name) => name in span).map((name) => [name, span[name]]));

/**
 * @param {string} text
 * @param {Fields} [style]
 * @returns {Atom[]}
 */
export const atomsOfText = (text, style = {}) =>
  text
    .replace(/\r\n?/g, "\n")
    .split("")
    .map((unit) => ({ text: unit, span: unit === "\n" ? {} : style }));

/**
 * @param {unknown} written It may have a script's colour codes in it.
 * @param {Fields} [style]
 */
const atomsOfWritten = (written, style = {}) =>
  splitByColor(String(written ?? "")).flatMap(({ text, color }) =>
    atomsOfText(text, color ? { ...style, color } : style),
  );

/**
 * Text with a width or an alignment of its own must stay one span, and so is a chip.
 * @param {any} span
 * @returns {Atom[]}
 */
function atomsOfSpan(span) {
  if (typeof span !== "object" || !span) return atomsOfWritten(span);
  const { text, ...style } = span;
  const isPlain = Object.keys(style).every((name) => STYLE_FIELDS.includes(name));
  return isPlain && text ? atomsOfWritten(text, style) : [{ span }];
}

/**
 * @param {Fields} content
 * @returns {Atom[]}
 */
export function atomsOf({ text, message, lines }) {
  return [lines ?? text ?? message].flat().flatMap((line, index, all) => {
    const atoms = [line].flat().flatMap(atomsOfSpan);
    // A line end at the end of a line starts no other.
    if (all.length > 1 && atoms.at(-1)?.text === "\n") atoms.pop();
    return index > 0 ? [...atomsOfText("\n"), ...atoms] : atoms;
  });
}

/**
 * Joins neighbours of one style. Each chip and each line end stays by itself.
 * @param {Atom[]} atoms
 * @returns {Atom[]}
 */
export function runsOf(atoms) {
  /** @type {Atom[]} */
  const runs = [];
  const isWords = (/** @type {Atom | undefined} */ atom) => atom?.text && atom.text !== "\n";
  for (const atom of atoms) {
    const last = runs[runs.length - 1];
    const joins =
      isWords(last) &&
      isWords(atom) &&
      JSON.stringify(styleOf(last.span)) === JSON.stringify(styleOf(atom.span));
    if (joins) last.text += `${atom.text}`;
    else runs.push({ ...atom });
  }
  return runs;
}

/**
 * The shortest way to write it for the API.
 * @param {Atom[]} atoms
 * @returns {{text: string} | {lines: unknown[]}}
 */
export function wordsOf(atoms) {
  const isPlain = (/** @type {Atom} */ { text, span }) => text && Object.keys(span).length === 0;
  if (atoms.every(isPlain)) return { text: atoms.map(({ text }) => text).join("") };

  /** @type {unknown[][]} */
  const lines = [[]];
  for (const run of runsOf(atoms)) {
    const { text, span } = run;
    if (text === "\n") lines.push([]);
    else lines[lines.length - 1].push(isPlain(run) ? text : text ? { text, ...span } : span);
  }
  return { lines: lines.map((spans) => (spans.length > 1 ? spans : (spans[0] ?? ""))) };
}

/**
 * @param {Atom} atom
 * @param {string} name
 * @param {unknown} value Undefined removes it.
 * @returns {Atom}
 */
export function restyle(atom, name, value) {
  if (atom.text === "\n") return atom;
  const span = { ...atom.span, [name]: value };
  if (value === undefined) delete span[name];
  return { ...atom, span };
}
