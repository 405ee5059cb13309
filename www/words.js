// Puts the API's numbers and documents into words.

import { splitByColor } from "./ansi.js";

/** @typedef {import("./types.js").Fields} Fields */

/** @param {number} seconds */
export function formatDuration(seconds) {
  if (seconds < 10) return `${Number(seconds.toFixed(1))} s`;
  if (seconds % 3600 === 0 && seconds < 2 * 86400) return `${seconds / 3600} h`;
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

/**
 * In the largest unit that it is a whole number of.
 * @param {number} seconds
 */
export function formatExactDuration(seconds) {
  const units = { day: 86400, hour: 3600, minute: 60 };
  const [name, size] = Object.entries(units).find(([, unit]) => seconds % unit === 0) ?? [
    "second",
    1,
  ];
  return count(seconds / size, name);
}

/** @param {Fields} item A page or message, as it is listed. */
export const describeExpiry = ({ expires_in }) =>
  typeof expires_in === "number" ? `ends in ${formatDuration(expires_in)}` : "";

/** @typedef {{tone: string, label: string, headline?: string, advice?: string}} Health */

/**
 * @param {import("./types.js").Status} status
 * @returns {Health} It has a headline if the owner needs to know more.
 */
export function healthOf({ link, cause, reason, advice, raw_client, store }) {
  if (cause === "starting") return { tone: "plain", label: "Starting" };
  if (link === "down") return { tone: "bad", label: "Link down", headline: reason, advice };
  if (raw_client) {
    const headline = "A raw client has the sign";
    return {
      tone: "warn",
      label: "Raw client",
      headline,
      advice: "What you send waits until it leaves",
    };
  }
  if (store && !store.ok) {
    const headline = "Changes are not being saved";
    return { tone: "warn", label: "Not saving", headline, advice: store.error ?? "" };
  }
  return { tone: "good", label: "Live" };
}

/**
 * A few words for a span that is not plain text, as "value temp".
 * @param {Fields} span
 */
export function describeSpan(span) {
  if ("text" in span) return String(span.text) || "space";
  const kind = ["value", "glyph", "bar", "chart", "clock", "countdown", "since"].find(
    (name) => name in span,
  );
  if (kind === "glyph") return String(span.glyph);
  return ["value", "bar", "chart"].includes(kind ?? "")
    ? `${kind} ${span[kind ?? ""]}`
    : (kind ?? "?");
}

/**
 * @param {unknown} part A line, a span or a list of them.
 * @returns {string}
 */
function summarisePart(part) {
  if (Array.isArray(part)) return part.map(summarisePart).join("");
  if (typeof part !== "object" || !part) return String(part ?? "");
  const span = /** @type {Fields} */ (part);
  return "text" in span ? String(span.text) : `‹${describeSpan(span)}›`;
}

/**
 * Content on one line.
 * @param {Fields} content
 */
export function summarise({ title, text, message, lines }) {
  const parts = [title, text, message, lines].flat().map(summarisePart);
  return splitByColor(parts.join("\n"))
    .map((piece) => piece.text)
    .join("")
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

/**
 * A request's body to edit: one field to a line, and one line of the sign to a line.
 * @param {Fields} body
 */
export function formatBody(body) {
  const members = Object.entries(body).map(([name, value]) => {
    const isLines = name === "lines" && Array.isArray(value);
    const lines = isLines && value.map((line) => `\n    ${formatJson(line)}`).join();
    return `\n  ${JSON.stringify(name)}: ${isLines ? `[${lines}\n  ]` : formatJson(value)}`;
  });
  return `{${members.join()}\n}`;
}
