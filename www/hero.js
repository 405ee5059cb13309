// The live picture of the sign, with what it is showing, its power and its brightness.

import { get, request } from "./api.js";
import { Display } from "./display.js";
import { byId, control, find, setText } from "./dom.js";
import { perform, submit } from "./feedback.js";
import { dismissMessages } from "./items.js";
import { emit, keepFresh, live, on, onThisSign, signCan, signName } from "./live.js";
import { coalesce } from "./pace.js";
import { readOut } from "./words.js";

const SLIDER_REST_MS = 120;

const form = find("#quick", HTMLFormElement);
const power = control(form, "power");
const brightness = control(form, "brightness");

/** @type {{brightness?: number, wake?: boolean}} */
let night = {};
/** @type {number | undefined} The id of the last message on the sign, if that was an alarm. */
let alarmId;
/** What the user has set, and the daemon has not been told yet. */
let unsent = {};
/** Counts the user's changes, so that an answer from before one of them is known to be old. */
let changes = 0;

const showsAlarm = () => alarmId !== undefined && alarmId === live.status?.showing.id;

/** @param {import("./types.js").Status} status */
function describeShowing({ showing, night: isNight }) {
  /** @type {Record<string, string>} */
  const words = {
    page: `Showing the page “${showing.name}”`,
    message: showsAlarm() ? "Showing an alarm" : "Showing a message",
    queue: "Playing a sequence",
    raw: "Showing what a raw client drew",
    off: isNight && power.checked ? "Off for the night" : "Switched off",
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
  if (document.activeElement === byId("dismiss") && status.showing.kind !== "message")
    power.focus();
  byId("dismiss").hidden = status.showing.kind !== "message";
  showBrightness();
}

function showBrightness() {
  const nightBrightness = night.brightness ?? 0;
  const isWoken = night.wake && showsAlarm();
  const isDimmed = live.status?.night && !isWoken && nightBrightness < brightness.valueAsNumber;
  const atNight = nightBrightness ? `${nightBrightness}% for the night` : "Off for the night";
  setText(byId("brightness-value"), isDimmed ? atNight : `${brightness.value}%`);
  brightness.ariaValueText = isDimmed ? `${brightness.value}% by day. ${atNight}` : null;
}

async function loadSettings() {
  const changesBefore = changes;
  const settings = await get("settings");
  night = settings.night ?? {};
  // Echoes of earlier positions would drag the slider back under the finger.
  if (changes === changesBefore && Object.keys(unsent).length === 0 && !form.matches(".busy")) {
    power.checked = settings.power;
    brightness.value = settings.brightness;
  }
  if (live.status && live.connected) showStatus(live.status);
}

async function loadPriority() {
  const { kind, id } = live.status?.showing ?? {};
  if (kind !== "message") return;
  const { priority } = await get(`messages/${id}`);
  alarmId = priority === "critical" ? id : undefined;
  if (live.status && live.connected) showStatus(live.status);
}

const sendChanges = coalesce(async () => {
  const body = unsent;
  unsent = {};
  await submit(form, () => ({ method: "PATCH", path: "settings", body }), "");
  changes++;
  emit("settings");
}, SLIDER_REST_MS);

/** @param {import("./types.js").Fields} body */
function change(body) {
  Object.assign(unsent, body);
  changes++;
  showBrightness();
  sendChanges();
}

/** The one that the user can see, even if another has taken its turn since. */
async function dismissShowing() {
  const path = onThisSign(`messages/${live.status?.showing.id}`);
  await dismissMessages(signName(), [await request("GET", path)]);
}

export function setUpHero() {
  const host = byId("sign");
  const display = new Display(host);
  on("screen", (/** @type {import("./types.js").Screen} */ { lines, picture }) => {
    display.show(picture);
    host.ariaLabel = `The sign shows: ${readOut(lines)}`;
  });
  on("status", showStatus);
  on("leaving", () => display.clear());
  on("lost", () => {
    setText(byId("showing"), "Not connected");
    byId("dismiss").hidden = true;
  });
  keepFresh(form, ["settings"], loadSettings);
  keepFresh(form, ["status"], loadPriority);

  byId("dismiss").addEventListener("click", () => perform(form, dismissShowing, ""));
  brightness.addEventListener("input", () => change({ brightness: brightness.valueAsNumber }));
  power.addEventListener("change", () => change({ power: power.checked }));
}
