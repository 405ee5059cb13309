// Tells the user how a request went: a refusal next to its field, and a write until it has ended.

import { Problem, request } from "./api.js";
import { find, make, setText } from "./dom.js";
import { live, on } from "./live.js";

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
/** @type {Map<HTMLElement, {delivery: Receipt, done?: string}>} */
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
function follow(outcome, delivery, done) {
  followed.set(outcome, { delivery, done });
  const { id, state, reason } = delivery;
  const arrived = state === "shown" || state === "sent";
  const hasLeft = state === "shown" && live.status?.showing.id !== id;
  const words = (arrived && done) || (hasLeft ? "Reached the sign" : STATE_WORDS[state]);
  say(outcome, reason ? `${words}: ${reason}` : words, arrived ? "good" : "plain");
}

on("delivery", (/** @type {Receipt} */ delivery) => {
  recent.set(delivery.id, delivery);
  if (recent.size > DELIVERIES_KEPT) recent.delete([...recent.keys()][0]);
  for (const [outcome, old] of followed) {
    if (old.delivery.id === delivery.id) follow(outcome, delivery, old.done);
  }
});

on("status", () => {
  for (const [outcome, { delivery, done }] of followed)
    if (delivery.state === "shown") follow(outcome, delivery, done);
});

/** @type {Map<HTMLElement, Problem>} What each area is showing. */
const problems = new Map();
/** @type {Set<HTMLElement>} The areas that have a write under way. */
const busy = new Set();

// An error goes when its cause does: the daemon is back, or there is another token.
on("reset", () => {
  for (const [area, { status }] of problems) {
    if ([0, 401, 403].includes(status) || status >= 500) clearProblem(area);
  }
  // The end of a write may have been missed.
  for (const outcome of followed.keys())
    if (outcome.dataset.tone === "plain") say(outcome, "", "plain");
});

on("leaving", () => {
  for (const area of problems.keys()) clearProblem(area);
  for (const outcome of followed.keys()) say(outcome, "", "plain");
  followed.clear();
  for (const list of document.querySelectorAll(".warnings")) list.replaceChildren();
});

/** @param {HTMLElement} area */
const outcomeOf = (area) => find(".outcome", HTMLElement, area);

/** @param {HTMLElement} area A form, or anything else with an `.outcome` in it. */
export function clearProblem(area) {
  problems.delete(area);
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
    const name = CSS.escape(path);
    const inputs = area.querySelectorAll(
      `[name="${name}"], [data-fields~="${name}"], [data-fields="*"]`,
    );
    const input = [...inputs].find((element) => !element.closest("[hidden]"));
    if (input instanceof HTMLElement) return input;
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
  problems.set(area, problem);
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
 * Runs requests, and reports on them in `area`. While they are under way it says so, and does not
 * start others.
 * @param {HTMLElement} area
 * @param {() => Promise<Receipt | void>} action It may throw a Problem.
 * @param {string} [done] What to say when the write has reached the sign. Empty for nothing.
 * @returns {Promise<boolean>} Whether it was accepted.
 */
export async function perform(area, action, done) {
  if (busy.has(area)) return false;
  busy.add(area);
  area.classList.add("busy");
  clearProblem(area);
  clearOutcome(area);
  const outcome = outcomeOf(area);
  say(outcome, "Sending…", "plain");
  try {
    const receipt = await action();
    showWarnings(area, receipt?.warnings ?? []);
    if (receipt?.state && done !== "") {
      follow(outcome, recent.get(receipt.id) ?? receipt, done);
    } else {
      say(outcome, done ?? "", "good");
    }
    return true;
  } catch (problem) {
    showProblem(area, problem)?.focus();
    return false;
  } finally {
    busy.delete(area);
    area.classList.remove("busy");
  }
}

/**
 * As `perform`, for one write.
 * @param {HTMLElement} area
 * @param {() => {method: string, path: string, body?: unknown}} describe It may throw a Problem.
 * @param {string} [done]
 */
export function submit(area, describe, done) {
  const write = () => {
    const { method, path, body } = describe();
    return request(method, path, body);
  };
  return perform(area, write, done);
}

/**
 * Whether a refusal is about what was asked for, and not about the daemon or the token.
 * @param {unknown} problem
 */
export function isAboutBody(problem) {
  if (!(problem instanceof Problem)) throw problem;
  return problem.status === 400 || problem.status === 413;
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
