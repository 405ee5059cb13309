// Picks a schedule: any number of periods, each with days of the week, hours and dates.

import { make, rowButton, setText } from "./dom.js";
import { without } from "./fields.js";
import { DAYS, describeSchedule, periodsOf } from "./schedule-words.js";
import { titleOf } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

const USUAL_PERIOD = { days: DAYS.slice(0, 5), from: "09:00", to: "17:00" };
/** A leap year, in which a date field can show any yearly date. */
const ANY_YEAR = "2028";

/**
 * The API gives a night of one period its members directly, and one of several a `schedule`.
 * @param {Fields} night
 */
export const nightSchedule = (night) => night.schedule ?? without(night, ["brightness", "wake"]);

/**
 * @param {Fields} night
 * @param {unknown} schedule
 */
export const withSchedule = ({ brightness, wake }, schedule) => ({ schedule, brightness, wake });

/**
 * @param {string} label
 * @param {Partial<HTMLInputElement>} properties
 * @returns {[HTMLElement, HTMLInputElement]}
 */
function createInput(label, properties) {
  const input = make("input", properties);
  return [make("div", { className: "field" }, make("label", {}, label, input)), input];
}

/**
 * @param {Fields} period It is changed in place.
 * @returns {HTMLElement}
 */
function createDays(period) {
  const boxes = DAYS.map((value) =>
    make("input", { type: "checkbox", value, checked: period.days?.includes(value) ?? true }),
  );
  const labels = boxes.map((box) => make("label", {}, box, titleOf(box.value)));
  const group = make(
    "div",
    { className: "segments days", role: "group", ariaLabel: "Days" },
    ...labels,
  );
  group.addEventListener("input", () => {
    period.days = boxes.filter(({ checked }) => checked).map(({ value }) => value);
  });
  return group;
}

/** @param {Fields} period It is changed in place. */
function createHours(period) {
  // A time field cannot show 24:00, and the API reads an end of 00:00 as the same.
  const shown = (/** @type {string} */ time = "") => time.replace("24:00", "00:00");
  const [fromField, from] = createInput("From", {
    type: "time",
    className: "from",
    value: shown(period.from),
  });
  const [toField, to] = createInput("To", {
    type: "time",
    className: "to",
    value: shown(period.to),
  });
  const row = make("div", { className: "fields" }, fromField, toField);
  row.addEventListener("input", () => {
    delete period.from;
    delete period.to;
    if (from.value || to.value)
      Object.assign(period, { from: from.value || "00:00", to: to.value || "24:00" });
  });
  return row;
}

/** @param {Fields} period It is changed in place. */
function createDates(period) {
  /** @type {string[]} */
  const dates = period.date?.split("..") ?? [];
  const isYearly = dates[0]?.length === "12-25".length;
  const shown = (/** @type {string} */ date = "") =>
    date && isYearly ? `${ANY_YEAR}-${date}` : date;
  const [firstField, first] = createInput("First day", {
    type: "date",
    className: "first",
    value: shown(dates[0]),
  });
  const [lastField, last] = createInput("Last day", {
    type: "date",
    className: "last",
    value: shown(dates[1]),
  });
  const yearly = make("input", {
    type: "checkbox",
    role: "switch",
    className: "yearly",
    checked: isYearly,
  });
  const yearlyField = make(
    "div",
    { className: "field snug" },
    make("label", { className: "switch" }, yearly, "Every year"),
  );
  const row = make("div", { className: "fields" }, firstField, lastField, yearlyField);
  row.addEventListener("input", () => {
    const given = [first.value, last.value]
      .filter(Boolean)
      .map((date) => (yearly.checked ? date.slice(-5) : date));
    if (given.length > 0) period.date = given.join("..");
    else delete period.date;
  });
  return make(
    "details",
    { open: dates.length > 0 },
    make("summary", {}, "Only on certain dates"),
    row,
  );
}

export class SchedulePicker {
  /** @type {Fields[]} */
  #periods = [];
  #list = make("ul", { className: "periods" });
  #words = make("p", { className: "schedule-words", role: "status" });
  #add = make("button", {
    type: "button",
    className: "period-add",
    onclick: () => this.#addPeriod(),
  });
  #shown = "";

  /**
   * @param {HTMLElement} host
   * @param {string} wordsForNone Empty if there has to be a period.
   * @param {(schedule: Fields | Fields[] | undefined) => void} changed
   */
  constructor(host, wordsForNone, changed) {
    this.wordsForNone = wordsForNone;
    this.changed = changed;
    host.append(this.#words, this.#list, this.#add);
    this.#list.addEventListener("input", () => this.#tell());
  }

  /** @param {unknown} schedule A line of text, as the JSON view allows, is shown as it is. */
  show(schedule) {
    if (this.#shown === JSON.stringify([schedule])) return;
    this.#periods = structuredClone(periodsOf(schedule));
    this.#drawRows();
    this.#describe(schedule);
  }

  /** @param {unknown} schedule */
  #describe(schedule) {
    this.#shown = JSON.stringify([schedule]);
    setText(this.#words, describeSchedule(schedule) || this.wordsForNone);
    setText(this.#add, this.#periods.length > 0 ? "Add another period" : "Choose days and hours");
  }

  #tell() {
    const periods = structuredClone(this.#periods);
    const schedule = periods.length > 1 ? periods : periods[0];
    this.#describe(schedule);
    this.changed(schedule);
  }

  #drawRows() {
    const canRemove = this.#periods.length > 1 || this.wordsForNone;
    const rows = this.#periods.map((period, index) => {
      const hours = createHours(period);
      if (canRemove)
        hours.append(
          rowButton("Remove", `period ${index + 1}`, () => this.#removePeriod(index), "once"),
        );
      return make("li", {}, createDays(period), hours, createDates(period));
    });
    this.#list.replaceChildren(...rows);
  }

  #addPeriod() {
    this.#periods.push(structuredClone(USUAL_PERIOD));
    this.#drawRows();
    this.#tell();
    this.#list.lastElementChild?.querySelector("input")?.focus();
  }

  /** @param {number} index */
  #removePeriod(index) {
    this.#periods.splice(index, 1);
    this.#drawRows();
    this.#tell();
    this.#add.focus();
  }
}
