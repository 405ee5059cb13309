// The link: its health, who has the raw port, and the last traffic on the wire.

import { get } from "./api.js";
import { byId, fillList, find, make, setText } from "./dom.js";
import { submit } from "./feedback.js";
import { emit, keepFresh, on } from "./live.js";
import { count, formatDuration, healthOf, titleOf } from "./words.js";

/** @typedef {import("./types.js").Status} Status */
/** @typedef {{ago: number, direction: string, hex: string, meaning: string}} Traffic */

/**
 * @param {Status} status
 * @returns {[string, string]} What is so, and what to try.
 */
function describeHealth({ link, reason = "", advice = "", simulated, capabilities }) {
  if (link === "down") return [reason, advice];
  if (simulated) {
    return [
      "The software sign is running",
      "For a real one, start the daemon with --device and where it is",
    ];
  }
  if (capabilities.features.includes("acknowledge")) {
    return [
      "The sign is answering",
      "What is marked as shown has been acknowledged by the sign itself",
    ];
  }
  return [
    "The port is open",
    "Signs of this family never answer. If yours stays dark, check its power, its cable and its address",
  ];
}

/** @param {unknown} value */
function formatDetail(value) {
  if (value === null) return "not known";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return (
    [value]
      .flat()
      .map((part) => part ?? "?")
      .join(", ") || "none"
  );
}

/** @param {Status} status */
function factsOf({ driver, device, simulated, baud, counters, details, mqtt, version, uptime }) {
  const recoveries = Object.entries(counters.recoveries).map(
    ([cause, times]) => `${cause} × ${times}`,
  );
  return [
    ["Device", `${device} (${driver})`],
    // The software sign and a display server have no serial line.
    ...(simulated || "server_version" in details
      ? []
      : [["Speed", `${baud.toLocaleString("en")} baud`]]),
    ["Wire in use", `${Math.round(100 * counters.wire_load)}%`],
    ["Sent", count(counters.bytes_sent, "byte")],
    ["Received", count(counters.bytes_received, "byte")],
    ["Recoveries", formatDetail(recoveries)],
    ...Object.entries(details).map(([name, value]) => [titleOf(name), formatDetail(value)]),
    ...(mqtt ? [["MQTT", mqtt.reason ?? `connected to ${mqtt.broker}`]] : []),
    ["Daemon", `${version}, up ${formatDuration(uptime)}`],
  ];
}

/** @param {Status} status */
function showStatus(status) {
  const [headline, advice] = describeHealth(status);
  byId("link-headline").dataset.tone = status.link === "up" ? "good" : healthOf(status).tone;
  setText(byId("link-headline"), headline);
  setText(byId("link-advice"), advice);
  fillList(byId("link-facts"), factsOf(status), ([name, value]) =>
    make("div", {}, make("dt", {}, name), make("dd", {}, value)),
  );
}

async function loadRaw() {
  const { listen, holder, waiting } = await get("raw");
  let words = listen ? `Nobody is connected. It listens on ${listen}.` : "It is off for this sign.";
  if (holder) {
    words = `${holder.address} has had the sign for ${formatDuration(holder.seconds)}, and has sent ${count(holder.bytes_sent, "byte")}.`;
  }
  if (waiting.length > 0) words += ` ${waiting.length} more waiting.`;
  setText(byId("raw-holder"), words);
  if (!holder && document.activeElement === byId("raw-disconnect")) byId("raw").focus();
  byId("raw-disconnect").hidden = !holder;
}

/** @param {Traffic} traffic */
function createTraceRow({ ago, direction, hex, meaning }) {
  return make(
    "tr",
    { className: direction },
    make("td", {}, formatDuration(ago)),
    make("td", {}, direction),
    make("td", {}, meaning),
    make("td", {}, make("code", {}, hex)),
  );
}

async function loadTrace() {
  if (find("#trace-pause", HTMLInputElement).checked) return;
  /** @type {Traffic[]} */
  const trace = await get("trace");
  fillList(byId("trace"), trace.reverse(), createTraceRow);
}

/** @param {import("./api.js").Problem} problem */
function showLoss({ message }) {
  byId("link-headline").dataset.tone = "bad";
  setText(byId("link-headline"), message);
  setText(byId("link-advice"), "Nothing is known of the sign until the page can reach the daemon");
  for (const id of ["link-facts", "raw-holder", "trace"]) byId(id).replaceChildren();
}

export function setUpLink() {
  on("status", showStatus);
  on("lost", showLoss);
  const askForStatus = async () => emit("stale status");
  for (const load of [askForStatus, loadRaw, loadTrace])
    keepFresh(byId("link-section"), ["seconds"], load);
  byId("selftest").addEventListener("click", () =>
    submit(
      byId("link-card"),
      () => ({ method: "POST", path: "selftest" }),
      "The self-test has ended",
    ),
  );
  byId("raw-disconnect").addEventListener("click", () =>
    submit(byId("raw"), () => ({ method: "DELETE", path: "raw" }), "Disconnected"),
  );
}
