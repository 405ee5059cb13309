// Puts the API's numbers and documents into words.

/** @typedef {import("./types.js").Fields} Fields */

/** @param {number} seconds */
export function formatDuration(seconds) {
  if (seconds < 10) return `${Number(seconds.toFixed(1))} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 2 * 3600) return `${Math.round(seconds / 60)} min`;
  if (seconds < 2 * 86400) return `${Math.round(seconds / 3600)} h`;
  return `${Math.round(seconds / 86400)} days`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @param {string} name As "panel_versions" or "scroll-left". */
export const titleOf = (name) => name[0].toUpperCase() + name.slice(1).replace(/[-_]/g, " ");

/** @type {Record<string, string>} */
const DAY_NAMES = {
  "mon,tue,wed,thu,fri,sat,sun": "daily",
  "mon,tue,wed,thu,fri": "weekdays",
  "sat,sun": "weekends",
};

/**
 * As the line that the API would read back.
 * @param {{days?: string[], from?: string, to?: string}} schedule
 */
export function formatSchedule({ days = [], from, to }) {
  return `${DAY_NAMES[days.join()] ?? days.join()} ${from && to ? `${from}-${to}` : ""}`.trim();
}

/**
 * @param {unknown} part A line, a span or a list of them.
 * @returns {string}
 */
function summarisePart(part) {
  if (Array.isArray(part)) return part.map(summarisePart).join("");
  if (typeof part !== "object" || !part) return String(part ?? "");
  const span = /** @type {Fields} */ (part);
  if ("text" in span) return String(span.text);
  return `‹${span.value ?? span.glyph ?? ["bar", "clock", "countdown"].find((kind) => kind in span)}›`;
}

/**
 * Content on one line.
 * @param {Fields} content
 */
export function summarise({ title, text, message, lines }) {
  const parts = [title, text, message, lines].flat().map(summarisePart);
  return parts
    .join("\n")
    .split("\n")
    .filter((line) => line.trim())
    .join(" / ");
}

/**
 * A screen's lines, for a screen reader.
 * @param {string[]} lines
 */
export const readOut = (lines) => lines.join(" ").replace(/\s+/g, " ").trim() || "nothing";

/**
 * JSON on one line, with spaces to read it and to wrap it by.
 * @param {unknown} value
 */
export const formatJson = (value) =>
  JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
