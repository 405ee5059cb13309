// The lists of times and speeds that several forms offer. The API takes others too.

import { formatExactDuration } from "./words.js";

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];

/**
 * @param {string} none The words for leaving it out.
 * @param {number[]} seconds
 * @returns {[string, string][]}
 */
export const timeChoices = (none, seconds) => [
  ["", none],
  ...seconds.map(
    (time) => /** @type {[string, string]} */ ([String(time), formatExactDuration(time)]),
  ),
];

export const DURATIONS = timeChoices("10 seconds", [
  3,
  5,
  15,
  20,
  30,
  45,
  MINUTE,
  2 * MINUTE,
  5 * MINUTE,
]);

export const LIFETIMES = timeChoices("Never", [
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 4, 8, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 30].map((count) => count * DAY),
]);

/** @type {[string, string][]} In milliseconds a step. */
export const SPEEDS = [
  ["", "Usual"],
  ["10", "Fastest"],
  ["20", "Fast"],
  ["40", "Medium"],
  ["80", "Slow"],
  ["160", "Slowest"],
];
