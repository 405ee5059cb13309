// Sorts the effects into groups, for the gallery and for lists to choose from.

import { make } from "./dom.js";
import { titleOf } from "./words.js";

/** @typedef {import("./types.js").Effect} Effect */

/** @type {[string, Effect["kind"], RegExp][]} An effect is in the first that fits. */
const GROUPS = [
  ["Wipes", "transfer", /wipe/],
  ["Scrolls", "transfer", /scroll/],
  ["Typing", "transfer", /^type/],
  ["Colour splits", "transfer", /^split/],
  ["Dissolves and others", "transfer", /./],
  ["Rolling colours", "non-transfer", /roll|ripple|swap/],
  ["Fades", "non-transfer", /./],
];

/**
 * @param {Effect[]} effects
 * @returns {[string, Effect[]][]} The groups that have any that this sign can play.
 */
export function groupEffects(effects) {
  const groupOf = (/** @type {Effect} */ effect) =>
    GROUPS.find(([, kind, pattern]) => kind === effect.kind && pattern.test(effect.name))?.[0];
  const playable = effects.filter(({ support }) => support !== "none");
  /** @type {[string, Effect[]][]} */
  const groups = GROUPS.map(([title]) => [
    title,
    playable.filter((effect) => groupOf(effect) === title),
  ]);
  return groups.filter(([, members]) => members.length > 0);
}

/** @param {Effect[]} effects */
export function createEffectOptions(effects) {
  const option = (/** @type {Effect} */ { name }) => make("option", { value: name }, titleOf(name));
  const groups = groupEffects(effects.filter(({ name }) => name !== "direct"));
  return [
    make("option", { value: "" }, "None"),
    ...groups.map(([label, members]) => make("optgroup", { label }, ...members.map(option))),
  ];
}
