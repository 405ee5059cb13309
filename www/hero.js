// The live picture of the sign, with what it is showing, its power and its brightness.

import { get } from "./api.js";
import { Display } from "./display.js";
import { byId, control, find, setText } from "./dom.js";
import { clearOutcome, submit } from "./feedback.js";
import { keepFresh, on, refreshStatus, signCan } from "./live.js";
import { coalesce } from "./pace.js";
import { readOut } from "./words.js";

const SLIDER_REST_MS = 120;

const form = find("#quick", HTMLFormElement);
const power = control(form, "power");
const brightness = control(form, "brightness");

/** @param {import("./types.js").Status} status */
function describeShowing({ showing, night }) {
  /** @type {Record<string, string>} */
  const words = {
    page: `Showing the page “${showing.name}”`,
    message: showing.key ? `Showing the message “${showing.key}”` : "Showing a message",
    queue: "Showing the effect queue",
    raw: "Showing what a raw client drew",
    off: night ? "Off for the night" : "Switched off",
  };
  return words[showing.kind] ?? "Nothing to show yet";
}

/** @param {import("./types.js").Status} status */
function showStatus(status) {
  const { driver, columns, rows, simulated, device } = status;
  const cannotShow = status.link === "down";
  setText(byId("showing"), cannotShow ? "Waiting for the sign" : describeShowing(status));
  setText(
    byId("make"),
    `${driver} · ${columns} × ${rows} · ${simulated ? "software sign" : device}`,
  );
  byId("brightness-field").hidden = !signCan("brightness");
}

function showBrightness() {
  setText(byId("brightness-value"), `${brightness.value}%`);
}

let writesUnderWay = 0;

async function loadSettings() {
  const settings = await get("settings");
  // Echoes of earlier positions would drag the slider back under the finger.
  if (writesUnderWay > 0 || brightness.matches(":active")) return;
  power.checked = settings.power;
  brightness.value = settings.brightness;
  showBrightness();
}

/** @param {import("./types.js").Fields} body */
async function change(body) {
  writesUnderWay++;
  const accepted = await submit(form, () => ({ method: "PATCH", path: "settings", body }));
  writesUnderWay--;
  if (accepted) clearOutcome(form);
  else await loadSettings().catch(() => {});
}

export function setUpHero() {
  const host = byId("sign");
  const display = new Display(host);
  on("screen", (/** @type {import("./types.js").Screen} */ { lines, picture }) => {
    display.show(picture);
    host.ariaLabel = `The sign shows: ${readOut(lines)}`;
  });
  on("status", showStatus);
  keepFresh(host, ["showing", "settings"], refreshStatus);
  keepFresh(form, ["settings"], loadSettings);

  let wanted = 0;
  const sendBrightness = coalesce(() => change({ brightness: wanted }), SLIDER_REST_MS);
  brightness.addEventListener("input", () => {
    wanted = brightness.valueAsNumber;
    showBrightness();
    sendBrightness();
  });
  power.addEventListener("change", () => change({ power: power.checked }));
}
