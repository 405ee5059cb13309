// What an effect or a palette is shown on: the owner's text, or else a sample that fits any sign.

import { contentOf, draft, stopTickers } from "./draft.js";
import { without } from "./fields.js";
import { live } from "./live.js";
import { summarise } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

// For each row, wordings from the longest to the shortest.
const NEW_ROWS = [
  ["** GOOD MORNING **", "GOOD MORNING", "HELLO"],
  ["Doors open at nine", "Open at nine", "Open"],
  ["COFFEE ON LEVEL TWO", "COFFEE IS ON", "COFFEE"],
  ["Have a lovely day!", "Welcome in!", "Welcome"],
];

/**
 * @param {string[][]} wordings
 * @param {string[]} colors
 * @returns {Fields}
 */
function fill(wordings, colors) {
  const { columns = 0, rows = 0, capabilities } = live.status ?? {};
  const lines = Array.from({ length: rows }, (_, row) => {
    const text = wordings[row % wordings.length].find(({ length }) => length <= columns) ?? "Hi";
    const color = colors[row % colors.length];
    return color !== "yellow" && capabilities?.colors.includes(color) ? { text, color } : text;
  });
  return { lines, align: "center" };
}

/** Every colour, since each of the effects on light moves only some of them. */
const sampleContent = () => fill(NEW_ROWS, ["yellow", "green", "reverse-yellow", "red"]);

export const yellowsContent = () =>
  fill(NEW_ROWS, ["yellow", "yellow", "reverse-yellow", "reverse-yellow"]);

/** The text in the Write section, without its own effect. */
function ownContent() {
  if (draft.brokenJson !== undefined || !summarise(draft.body)) return undefined;
  return without(stopTickers(contentOf(draft.body)), ["effect", "step_ms"]);
}

/**
 * The step that plays an effect, and what has to be on the sign before it.
 * @param {import("./types.js").Effect} effect
 * @param {Fields} [parameters]
 * @returns {{step: Fields, over?: Fields}}
 */
export function demonstrate({ name, kind, parameters: known }, parameters = {}) {
  const call = { effect: name, ...parameters };
  if (kind === "transfer") return { step: { ...(ownContent() ?? sampleContent()), ...call } };
  // All but the fades move the palette's colours about, which shows only if they differ.
  if ("from" in known) return { step: call, over: ownContent() ?? sampleContent() };
  return { step: { palette: "spectrum", ...call }, over: ownContent() ?? yellowsContent() };
}
