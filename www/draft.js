// Turns the compose form into a write, and a page or message back into the form.

import { Problem, pathOf } from "./api.js";
import { control } from "./dom.js";
import { formatJson, formatSchedule } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

// The fields that have a control, with the defaults that are left out of a body.
const CONTENT_DEFAULTS = {
  color: "yellow",
  blink: false,
  align: "left",
  valign: "top",
  overflow: "page",
  effect: "direct",
  step_ms: "",
};

/** @type {Record<string, Fields>} */
const KIND_DEFAULTS = {
  text: {},
  page: { duration: "", ttl: "", schedule: "" },
  message: { priority: "info", duration: "", ttl: "", key: "", hold: false },
};

// What a listing adds to the body that was written.
const LISTED_ONLY = ["id", "name", "state", "showing", "reason", "expires_in"];

/** @param {unknown[]} lines */
const formatLines = (lines) => `[\n${lines.map((line) => `  ${formatJson(line)}`).join(",\n")}\n]`;

export class Draft {
  /**
   * Fields that were loaded and have no control. They are sent on as they came.
   * @type {Fields}
   */
  extras = {};

  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.form = form;
  }

  get kind() {
    return control(this.form, "kind").value;
  }

  get usesSpans() {
    return control(this.form, "spans").checked;
  }

  /** @param {Fields} defaults */
  #read(defaults) {
    /** @type {Fields} */
    const fields = {};
    for (const [name, preset] of Object.entries(defaults)) {
      const input = control(this.form, name);
      const value = typeof preset === "boolean" ? input.checked : input.value.trim();
      if (value !== preset && value !== "") fields[name] = value;
    }
    if (/^\d+$/.test(fields.step_ms)) fields.step_ms = Number(fields.step_ms);
    return fields;
  }

  #readLines() {
    try {
      return JSON.parse(control(this.form, "lines").value);
    } catch (error) {
      throw new Problem(400, `This is not JSON: ${/** @type {Error} */ (error).message}`, "lines");
    }
  }

  /** @returns {Fields} */
  content() {
    const words = this.usesSpans
      ? { lines: this.#readLines() }
      : { text: control(this.form, "text").value };
    return { ...words, ...this.extras, ...this.#read(CONTENT_DEFAULTS) };
  }

  /** @returns {import("./types.js").Write} */
  write() {
    const body = { ...this.content(), ...this.#read(KIND_DEFAULTS[this.kind]) };
    if (this.kind !== "page")
      return { method: "POST", path: this.kind === "text" ? "text" : "messages", body };
    return { method: "PUT", path: pathOf("pages", control(this.form, "name").value), body };
  }

  /**
   * @param {"text" | "page" | "message"} kind
   * @param {Fields} item
   */
  load(kind, item) {
    const { text, message, lines, ...rest } = item;
    if (rest.schedule) rest.schedule = formatSchedule(rest.schedule);
    this.form.reset();
    control(this.form, "kind").value = kind;
    control(this.form, "name").value = rest.name ?? "";
    control(this.form, "spans").checked = lines !== undefined;
    control(this.form, "text").value = text ?? message ?? "";
    control(this.form, "lines").value = lines === undefined ? "" : formatLines([lines].flat());

    /** @type {Fields} */
    const defaults = { ...CONTENT_DEFAULTS, ...KIND_DEFAULTS[kind] };
    this.extras = {};
    for (const [name, value] of Object.entries(rest)) {
      if (LISTED_ONLY.includes(name) || value === null) continue;
      const isSwitch = typeof defaults[name] === "boolean";
      if (!(name in defaults) || isSwitch !== (typeof value === "boolean"))
        this.extras[name] = value;
      else control(this.form, name)[isSwitch ? "checked" : "value"] = /** @type {never} */ (value);
    }
  }

  /** For a switch to spans: starts them from the text, unless there are some already. */
  seedSpans() {
    control(this.form, "lines").value ||= formatLines(control(this.form, "text").value.split("\n"));
  }
}
