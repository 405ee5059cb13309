// The kinds of chip: for each, the span that a new one starts as, and the fields of its form.

import { LIFETIMES } from "./choices.js";

/** @typedef {import("./fields.js").FieldSpec} FieldSpec */
/** @typedef {import("./types.js").Fields} Fields */

/** @type {Record<string, string>} */
export const COLORS = {
  yellow: "Yellow",
  red: "Red",
  green: "Green",
  "reverse-yellow": "Yellow 2",
};

/** @type {Record<string, FieldSpec>} */
const SHARED = {
  width: { name: "width", label: "Width, letters", hint: "As needed", number: "numeric" },
  size: { name: "size", label: "Size", choices: { "": "Normal", big: "Big" } },
  align: {
    name: "align",
    label: "Place",
    choices: { "": "As it comes", left: "Left", center: "Centre", right: "Right" },
  },
  precision: {
    name: "precision",
    label: "Counts in",
    choices: { "": "Seconds", minutes: "Minutes", hours: "Hours", days: "Days" },
  },
  ttl: { name: "ttl", label: "Out of date after", choices: LIFETIMES, number: "numeric" },
  overflow: {
    name: "overflow",
    label: "If it is too long",
    choices: { "": "Cut it", scroll: "Scroll it" },
  },
};

/** @param {string} name */
const valueName = (name) => ({ name, label: "Name of the value", list: "value-names" });

const CLOCKS = {
  "%H:%M": "17:05",
  "%H:%M:%S": "17:05:30",
  "%l:%M %p": "5:05 PM",
  "%a %H:%M": "Mon 17:05",
  "%a %e %b": "Mon 21 Dec",
  "%A": "Monday",
  "%Y-%m-%d": "2026-12-21",
};

const FORMATS = {
  "": "As it is",
  duration: "Seconds, as a time",
  bytes: "Bytes, as MB",
  "binary-bytes": "Bytes, as MiB",
};

/** @type {Record<string, {label: string, start: Fields, fields: FieldSpec[], hasThresholds?: boolean}>} */
export const CHIP_KINDS = {
  glyph: { label: "Glyph", start: { glyph: "tick" }, fields: [] },
  clock: {
    label: "Clock",
    start: { clock: "%H:%M" },
    fields: [
      { name: "clock", label: "Shows", choices: CLOCKS },
      { name: "zone", label: "Time zone", hint: "The sign’s", list: "zones" },
      { name: "locale", label: "Language, as de_DE", hint: "English" },
      SHARED.size,
      SHARED.align,
    ],
  },
  countdown: {
    label: "Countdown",
    start: { countdown: "10m" },
    fields: [
      { name: "countdown", label: "To, as 10m, 17:30 or 2027-12-25" },
      { name: "done", label: "Then says", hint: "00:00" },
      SHARED.precision,
      SHARED.size,
    ],
    hasThresholds: true,
  },
  since: {
    label: "Time since",
    start: { since: "0" },
    fields: [
      { name: "since", label: "From, as 08:00 or 2026-03-01" },
      SHARED.precision,
      SHARED.size,
    ],
    hasThresholds: true,
  },
  value: {
    label: "Value",
    start: { value: "" },
    fields: [
      valueName("value"),
      { name: "unit", label: "Unit", hint: "None" },
      { name: "decimals", label: "Decimals", hint: "As sent", number: "numeric" },
      { name: "scale", label: "Multiplied by", hint: "1", number: "decimal" },
      { name: "format", label: "Shown", choices: FORMATS },
      SHARED.size,
      SHARED.width,
      SHARED.overflow,
      SHARED.align,
      SHARED.ttl,
    ],
    hasThresholds: true,
  },
  bar: {
    label: "Bar",
    start: { bar: "50%", max: 100 },
    fields: [
      { ...valueName("bar"), label: "A value’s name, or 50%" },
      { name: "min", label: "Empty at", hint: "0", number: "decimal" },
      { name: "max", label: "Full at", hint: "1", number: "decimal" },
      SHARED.width,
      SHARED.ttl,
      { name: "empty", label: "Draw the empty part", isSwitch: true },
    ],
    hasThresholds: true,
  },
  chart: {
    label: "Chart",
    start: { chart: "" },
    fields: [
      valueName("chart"),
      { name: "min", label: "Lowest", hint: "As needed", number: "decimal" },
      { name: "max", label: "Highest", hint: "As needed", number: "decimal" },
      SHARED.width,
      { name: "height", label: "Height, rows", hint: "1", number: "numeric" },
    ],
    hasThresholds: true,
  },
  text: {
    label: "Placed text",
    start: { text: "", align: "right" },
    fields: [
      { name: "text", label: "Text" },
      SHARED.align,
      SHARED.width,
      SHARED.overflow,
      SHARED.size,
    ],
  },
};

/** @param {Fields} span */
export const kindOf = (span) => Object.keys(CHIP_KINDS).find((kind) => kind in span) ?? "text";
