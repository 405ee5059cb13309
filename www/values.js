// The list of values, and the form that sets one.

import { get, pathOf, request, requestIfThere } from "./api.js";
import { byId, control, fillList, find, make, rowButton } from "./dom.js";
import { clearOutcome, clearProblem, onSubmit, perform } from "./feedback.js";
import { setUpListing } from "./listing.js";
import { onThisSign } from "./live.js";
import { offerUndo } from "./undo.js";

/** @typedef {import("./types.js").Fields} Fields */

const form = find("#values", HTMLFormElement);

/** Offers the values' names in the fields that take one. */
export async function suggestValues() {
  /** @type {Fields[]} */
  const values = await get("values");
  fillList(
    byId("value-names"),
    values.map(({ name }) => name),
    (value) => make("option", { value }),
  );
}

/**
 * @param {string} name
 * @param {string | undefined} value Undefined deletes it.
 */
async function change(name, value) {
  const path = onThisSign(pathOf("values", name));
  const old = await requestIfThere("GET", path);
  const receipt = await (value === undefined
    ? request("DELETE", path)
    : request("PUT", path, { value }));
  const words = `${value === undefined ? "Deleted" : "Changed"} the value “${name}”`;
  // A stale reading must not come back as a fresh one.
  if (old && !old.stale)
    offerUndo(words, () => request("PUT", path, { value: old.value, ttl: old.ttl }));
  return receipt;
}

/** @param {Fields} item */
function edit({ name, value }) {
  control(form, "name").value = name;
  control(form, "value").value = String(value);
  control(form, "value").focus();
  control(form, "value").select();
}

export function setUpValues() {
  setUpListing(form, "values", {
    title: ({ name }) => name,
    text: ({ value }) => String(value),
    notes: ({ stale }) => [stale && "out of date"],
    buttons: (name, current) => [
      rowButton("Change", name, () => edit(current())),
      rowButton(
        "Delete",
        name,
        () => perform(form, () => change(name, undefined), ""),
        "once",
        "writes",
      ),
    ],
  });
  form.addEventListener("input", () => {
    clearProblem(form);
    clearOutcome(form);
  });
  onSubmit(form, () =>
    perform(
      form,
      () => change(control(form, "name").value.trim(), control(form, "value").value),
      "Set",
    ),
  );
}
