// Content that shows an effect or a palette well, on a sign of any size.

import { live } from "./live.js";

/** @typedef {import("./types.js").Fields} Fields */

// For each row, wordings from the longest to the shortest.
const NEW_ROWS = [
  ["** GOOD MORNING **", "GOOD MORNING", "HELLO"],
  ["Doors open at nine", "Open at nine", "Open"],
  ["COFFEE ON LEVEL TWO", "COFFEE IS ON", "COFFEE"],
  ["Have a lovely day!", "Welcome in!", "Welcome"],
];
const OLD_ROWS = [
  ["Closed for the night", "Closed for now", "Closed"],
  ["Back again tomorrow", "Back soon", "Bye"],
  ["Please use the bell", "Please ring", "Ring"],
  ["Thank you for calling", "Thank you", "Thanks"],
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
export const sampleContent = () => fill(NEW_ROWS, ["yellow", "green", "reverse-yellow", "red"]);

/** What a transfer effect takes away. */
export const earlierContent = () => fill(OLD_ROWS, ["red"]);

export const yellowsContent = () =>
  fill(NEW_ROWS, ["yellow", "yellow", "reverse-yellow", "reverse-yellow"]);

/**
 * The step that plays an effect, and for a preview what is there before it.
 * @param {import("./types.js").Effect} effect
 * @param {Fields} [parameters]
 */
export function demonstrate({ name, kind, parameters: known }, parameters = {}) {
  const call = { effect: name, ...parameters };
  if (kind === "transfer") return { step: { ...sampleContent(), ...call }, over: earlierContent() };
  // All but the fades move the palette's colours about, which shows only if they differ.
  if ("from" in known) return { step: call, over: sampleContent() };
  return { step: { palette: "spectrum", ...call }, over: yellowsContent() };
}
