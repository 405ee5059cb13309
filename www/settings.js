// The night schedule, and the other settings that this sign has.

import { get } from "./api.js";
import { byId, control, find } from "./dom.js";
import { clearOutcome, onSubmit, submit } from "./feedback.js";
import { keepFresh, on } from "./live.js";

/** @typedef {import("./types.js").Fields} Fields */

const form = find("#settings-form", HTMLFormElement);

const SWITCHES = ["backlight", "auto_flash"];

/** @type {Fields} As last fetched. */
let settings = {};
/** While the user has changes that are not saved, the sign's own do not replace them. */
let edited = false;

function arrangeForm() {
  byId("night-fields").hidden = !control(form, "night").checked;
}

async function load() {
  settings = await get("settings");
  for (const field of form.querySelectorAll("[data-setting]")) {
    field.toggleAttribute("hidden", !(`${field.getAttribute("data-setting")}` in settings));
  }
  if (edited) return;

  form.reset();
  for (const name of SWITCHES) control(form, name).checked = settings[name];
  control(form, "flash_hz").value = settings.flash_hz ?? "";
  control(form, "night").checked = Boolean(settings.night);
  if (settings.night) {
    for (const name of ["from", "to", "brightness"]) {
      control(form, `night.${name}`).value = settings.night[name] ?? "";
    }
    control(form, "night.wake").checked = settings.night.wake;
  }
  arrangeForm();
}

function readNight() {
  const [from, to, brightness] = ["from", "to", "brightness"].map(
    (name) => control(form, `night.${name}`).value || undefined,
  );
  return {
    days: settings.night?.days,
    from,
    to,
    brightness,
    wake: control(form, "night.wake").checked,
  };
}

function describeSave() {
  /** @type {Fields} */
  const wanted = {
    night: control(form, "night").checked ? readNight() : null,
    flash_hz: control(form, "flash_hz").value || null,
    ...Object.fromEntries(SWITCHES.map((name) => [name, control(form, name).checked])),
  };
  const body = Object.fromEntries(Object.entries(wanted).filter(([name]) => name in settings));
  return { method: "PATCH", path: "settings", body };
}

export function setUpSettings() {
  form.addEventListener("input", () => {
    edited = true;
    clearOutcome(form);
    arrangeForm();
  });
  onSubmit(form, async () => {
    if (await submit(form, describeSave, "Saved")) edited = false;
  });
  on("sign", () => (edited = false));
  keepFresh(form, ["settings"], load);
}
