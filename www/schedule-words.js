// Reads a schedule back in words, such as "Weekdays, 07:00 to 09:00".

import { titleOf } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** @type {Record<string, string>} */
const DAY_GROUPS = {
  [DAYS.join()]: "every day",
  [DAYS.slice(0, 5).join()]: "weekdays",
  "sat,sun": "weekends",
  "": "on no day",
};

/**
 * Whether it is written as the API lists it. The API takes looser forms too.
 * @param {any} period
 */
const isStandard = (period) =>
  typeof period === "object" &&
  !period?.hours &&
  typeof (period?.date ?? "") === "string" &&
  [period?.days ?? []].flat().every((day) => DAYS.includes(day)) &&
  [period?.from, period?.to].every((time) => typeof (time ?? "") === "string");

/**
 * @param {unknown} schedule
 * @returns {Fields[]} None if any of it is in a looser form.
 */
export function periodsOf(schedule) {
  const periods = [schedule ?? []].flat();
  return periods.every((period) => period && isStandard(period))
    ? /** @type {Fields[]} */ (periods)
    : [];
}

/** @param {string} date As "2027-03-01" or "12-25". */
function describeDate(date) {
  const [day, month, year = ""] = date.split("-").reverse();
  return `${Number(day)} ${MONTHS[Number(month) - 1]} ${year}`.trim();
}

/** @param {Fields} period */
function describePeriod({ date = "", days = DAYS, from, to }) {
  const list = [days].flat();
  const dayWords = DAY_GROUPS[list.join()] ?? list.map(titleOf).join(", ");
  const isYearly = /^\d\d-\d\d/.test(date);
  const dates =
    date && date.split("..").map(describeDate).join(" to ") + (isYearly ? " every year" : "");
  const overnight = to < from && to !== "00:00" ? " the next morning" : "";
  const hours = from && to && from !== to && `${from} to ${to}${overnight}`;
  return [dates, !(dates && list.length === DAYS.length) && dayWords, hours]
    .filter(Boolean)
    .join(", ");
}

/**
 * Empty for no schedule.
 * @param {unknown} schedule
 */
export function describeSchedule(schedule) {
  if (!schedule) return "";
  const words = periodsOf(schedule).map(describePeriod).join("; and ");
  if (words) return words[0].toUpperCase() + words.slice(1);
  return typeof schedule === "string" ? schedule : JSON.stringify(schedule);
}

/**
 * In the sign's own time, which need not be the browser's.
 * @param {Fields} page As it is listed.
 */
export function describeNextDue({ due, next_due }) {
  if (due !== false) return "";
  if (!next_due) return "never due again";
  return `next on ${describeDate(next_due.slice(0, 10))} at ${next_due.slice(11, 16)}`;
}
