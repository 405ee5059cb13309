// Ties controls to the members of a JSON object. A control named "night.from" shows that member,
// and changes it and nothing else, so members that have no control are kept as they are.

import { make } from "./dom.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/**
 * @param {Fields} object
 * @param {string} path
 */
export const memberAt = (object, path) => path.split(".").reduce((at, key) => at?.[key], object);

/**
 * @param {Fields} object
 * @param {string} path
 * @param {unknown} value Undefined removes the member.
 */
export function setMember(object, path, value) {
  const [key, ...rest] = path.split(".");
  if (rest.length > 0) setMember((object[key] ??= {}), rest.join("."), value);
  else if (value === undefined) delete object[key];
  else object[key] = value;
}

/**
 * A copy without the named members.
 * @param {Fields} object
 * @param {string[]} names
 * @returns {Fields}
 */
export const without = (object, names) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));

/**
 * Empty gives undefined. Text that is a number stays text unless the control is for numbers.
 * @param {Control} control
 */
export function readControl(control) {
  if (control instanceof HTMLInputElement && control.type === "checkbox") return control.checked;
  const { value, inputMode, type } = control;
  if (value === "") return undefined;
  const wantsNumber = ["numeric", "decimal"].includes(inputMode) || type === "number";
  return wantsNumber && String(Number(value)) === value.trim() ? Number(value) : value;
}

/**
 * @param {Control} control
 * @param {unknown} value
 */
export function showControl(control, value) {
  const text = typeof value === "object" && value ? JSON.stringify(value) : String(value ?? "");
  if (control instanceof HTMLSelectElement) {
    const words = `${text} ${control.dataset.unit ?? ""}`;
    for (const option of control.querySelectorAll(".as-written")) option.remove();
    if (![...control.options].some((option) => option.value === text))
      control.append(make("option", { className: "as-written", value: text }, words));
    control.value = text;
  } else if (control.type === "checkbox") {
    control.checked = Boolean(value) && text !== "false";
  } else if (control.type === "radio") {
    control.checked = control.value === text;
  } else if (control.value !== text) {
    control.value = text;
  }
}

/**
 * @param {ParentNode} area
 * @returns {Control[]}
 */
export const controlsIn = (area) =>
  /** @type {Control[]} */ ([...area.querySelectorAll("input[name], select[name]")]);

/**
 * @param {ParentNode} area
 * @param {Fields} object
 */
export function showFields(area, object) {
  for (const control of controlsIn(area)) {
    const value = memberAt(object, control.name);
    // An empty choice stands for the default, which the object may spell out.
    showControl(control, String(value) === control.dataset.default ? undefined : value);
  }
}

/**
 * Calls `change` with the name and the new value of each control that the user changes.
 * @param {HTMLElement} area
 * @param {(name: string, value: unknown) => void} change
 */
export function onFieldInput(area, change) {
  area.addEventListener("input", ({ target }) => {
    const isControl = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
    if (isControl && target.name) change(target.name, readControl(target));
  });
}

/** @typedef {Record<string, string> | [string, string][]} Choices Each value, and its words. */

/** @param {Choices} choices */
export const createOptions = (choices) =>
  (Array.isArray(choices) ? choices : Object.entries(choices)).map(([value, words]) =>
    make("option", { value }, words),
  );

/**
 * @typedef {object} FieldSpec
 * @property {string} name
 * @property {string} label
 * @property {string} [hint] The placeholder.
 * @property {"numeric" | "decimal"} [number]
 * @property {string} [list] The id of a datalist of suggestions.
 * @property {Choices} [choices]
 * @property {boolean} [isSwitch]
 */

/** @param {FieldSpec} spec */
export function createField({ name, label, hint = "", number, list, choices, isSwitch }) {
  if (isSwitch) {
    const input = make("input", { type: "checkbox", role: "switch", name });
    return make(
      "div",
      { className: "field snug" },
      make("label", { className: "switch" }, input, label),
    );
  }
  const inputMode = number ?? "text";
  const control = choices
    ? make("select", { name, inputMode }, ...createOptions(choices))
    : make("input", { name, placeholder: hint, inputMode, autocapitalize: "off" });
  if (list) control.setAttribute("list", list);
  return make("div", { className: "field" }, make("label", {}, label, control));
}
