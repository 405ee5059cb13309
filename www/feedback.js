// Tells the user how a request went: a refusal next to its field, and a write until it has ended.

import { Problem, request } from "./api.js";
import { find, make, setText } from "./dom.js";
import { on } from "./live.js";

/** @typedef {import("./types.js").Receipt} Receipt */

/** @type {Record<string, string>} */
const STATE_WORDS = {
  queued: "On its way…",
  waiting: "Waiting",
  shown: "On the sign",
  sent: "Sent to the sign",
  superseded: "Replaced by a newer write before it was shown",
  expired: "Expired before it was shown",
  cancelled: "Cancelled",
  failed: "Failed",
};

// A delivery's end may be heard before the answer that gives its id.
const DELIVERIES_KEPT = 64;
/** @type {Map<number, Receipt>} */
const recent = new Map();
/** @type {Map<HTMLElement, {id: number, done?: string}>} */
const followed = new Map();

/**
 * @param {HTMLElement} outcome
 * @param {string} text
 * @param {string} tone
 */
function say(outcome, text, tone) {
  outcome.dataset.tone = tone;
  setText(outcome, text);
}

/**
 * @param {HTMLElement} outcome
 * @param {Receipt} delivery
 * @param {string} [done]
 */
function sayDelivery(outcome, { state, reason }, done) {
  const arrived = state === "shown" || state === "sent";
  const words = (arrived && done) || STATE_WORDS[state];
  say(outcome, reason ? `${words}: ${reason}` : words, arrived ? "good" : "plain");
}

on("delivery", (/** @type {Receipt} */ delivery) => {
  recent.set(delivery.id, delivery);
  if (recent.size > DELIVERIES_KEPT) recent.delete([...recent.keys()][0]);
  for (const [outcome, { id, done }] of followed) {
    if (id === delivery.id) sayDelivery(outcome, delivery, done);
  }
});

/** @param {HTMLElement} area */
const outcomeOf = (area) => find(".outcome", HTMLElement, area);

/** @param {HTMLElement} area A form, or anything else with an `.outcome` in it. */
export function clearProblem(area) {
  for (const error of area.querySelectorAll(".error")) error.remove();
  for (const input of area.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
  if (outcomeOf(area).dataset.tone === "bad") clearOutcome(area);
}

/** @param {HTMLElement} area */
export function clearOutcome(area) {
  followed.delete(outcomeOf(area));
  say(outcomeOf(area), "", "plain");
}

/**
 * The control for a field such as "night.from" or "lines[0].color", or else for what holds it.
 * @param {HTMLElement} area
 * @param {string} field
 */
function controlFor(area, field) {
  for (let path = field; path; path = path.replace(/[.[]?[^.[]*$/, "")) {
    const input = area.querySelector(`[name="${CSS.escape(path)}"]`);
    if (input instanceof HTMLElement && !input.closest("[hidden]")) return input;
  }
  return undefined;
}

/**
 * @param {HTMLElement} area
 * @param {unknown} problem Anything but a Problem is a fault of the page's, and is thrown again.
 * @returns {HTMLElement | undefined} The control at fault.
 */
export function showProblem(area, problem) {
  if (!(problem instanceof Problem)) throw problem;
  clearProblem(area);
  clearOutcome(area);
  const input = controlFor(area, problem.field);
  if (!input) {
    say(outcomeOf(area), problem.message, "bad");
    return undefined;
  }
  const id = `${area.id}-error`;
  input
    .closest(".field")
    ?.append(make("p", { id, className: "error", role: "alert" }, problem.message));
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-describedby", id);
  input.closest("details")?.setAttribute("open", "");
  return input;
}

/**
 * @param {HTMLElement} area
 * @param {string[]} warnings
 */
export function showWarnings(area, warnings) {
  area.querySelector(".warnings")?.replaceChildren(...warnings.map((text) => make("li", {}, text)));
}

/**
 * Makes a write, and reports on it in `area`.
 * @param {HTMLElement} area
 * @param {() => {method: string, path: string, body?: unknown}} describe It may throw a Problem.
 * @param {string} [done] What to say when it has reached the sign.
 * @returns {Promise<Receipt | undefined>} Nothing if it was refused.
 */
export async function submit(area, describe, done) {
  try {
    const { method, path, body } = describe();
    /** @type {Receipt} */
    const receipt = await request(method, path, body);
    clearProblem(area);
    showWarnings(area, receipt.warnings ?? []);
    followed.set(outcomeOf(area), { id: receipt.id, done });
    sayDelivery(
      outcomeOf(area),
      recent.get(receipt.id) ?? { ...receipt, state: receipt.state ?? "shown" },
      done,
    );
    return receipt;
  } catch (problem) {
    showProblem(area, problem)?.focus();
    return undefined;
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {() => unknown} action
 */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}
