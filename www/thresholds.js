// The rules of a chip, such as "above 30: red, blinking".

import { COLORS } from "./chip-kinds.js";
import { make, rowButton } from "./dom.js";
import { createField, onFieldInput, setMember, showFields } from "./fields.js";

/** @typedef {import("./types.js").Fields} Fields */

const TESTS = {
  above: "above",
  at_least: "at least",
  below: "below",
  at_most: "at most",
  equals: "exactly",
};

/**
 * @param {Fields} rule It is changed in place.
 * @param {() => void} changed
 * @param {() => void} remove
 */
function createRow(rule, changed, remove) {
  const [first = "above", ...more] = Object.keys(TESTS).filter((name) => name in rule);
  let test = first;
  const row = make(
    "li",
    { className: "fields" },
    createField({ name: "test", label: "When it is", choices: TESTS }),
    createField({ name: "limit", label: "Reading", number: "decimal" }),
    ...more.map((name) =>
      createField({ name, label: `And ${name.replace("_", " ")}`, number: "decimal" }),
    ),
    createField({ name: "color", label: "Turn", choices: { "": "No other colour", ...COLORS } }),
    createField({ name: "blink", label: "Blink", isSwitch: true }),
    rowButton("Remove", "this rule", remove),
  );
  showFields(row, { ...rule, test, limit: rule[test] });
  onFieldInput(row, (name, value) => {
    if (name === "test") {
      const limit = rule[test];
      delete rule[test];
      test = String(value);
      setMember(rule, test, limit);
    } else {
      setMember(rule, name === "limit" ? test : name, value === false ? undefined : value);
    }
    changed();
  });
  return row;
}

/**
 * @param {HTMLElement} list
 * @param {Fields} span Its `thresholds` are changed in place.
 * @param {() => void} changed
 */
export function showThresholds(list, span, changed) {
  /** @type {Fields[]} */
  const rules = [span.thresholds ?? []].flat();
  const remove = (/** @type {Fields} */ rule) => () => {
    const rest = rules.filter((other) => other !== rule);
    setMember(span, "thresholds", rest.length > 0 ? rest : undefined);
    showThresholds(list, span, changed);
    list.closest("fieldset")?.focus();
    changed();
  };
  list.replaceChildren(...rules.map((rule) => createRow(rule, changed, remove(rule))));
}
