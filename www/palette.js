// The palette editor: how much red and green each row of dots has, in each of the two yellows.

import { get } from "./api.js";
import { byId, control, fillList, find, make } from "./dom.js";
import { clearOutcome, onSubmit, perform, showProblem } from "./feedback.js";
import { emit, keepFresh, on, signCan } from "./live.js";
import { Player, fetchPreview } from "./player.js";
import { yellowsContent } from "./samples.js";
import { changeSettings } from "./settings.js";

/** @typedef {import("./types.js").Mix} Mix */
/** @typedef {import("./types.js").Palette} Palette */

const ROWS = 7;
const PARTS = /** @type {const} */ (["red", "green"]);

const form = find("#palette-form", HTMLFormElement);
const player = new Player(byId("palette-preview"));

/** @type {(Palette & {name: string})[]} */
let presets = [];
/** @type {Palette} */
let palette = { yellow: [], reverse_yellow: [] };
/** The preset that it is, if it is one. */
let name = "";
/** While the user has changes that are not applied, the sign's own do not replace them. */
let edited = false;

const mixesInHand = () => palette[/** @type {keyof Palette} */ (control(form, "which").value)];

/**
 * Only a hint for swatches: the preview has the sign's own colours.
 * @param {Mix} mix
 */
const colorOf = ({ red, green }) => `rgb(${40 + 2.15 * red} ${30 + 0.2 * red + 1.7 * green} 24)`;

/**
 * One mix for each row, from any of the forms that the settings may hold.
 * @param {any} given
 * @returns {Mix[]}
 */
function spread(given) {
  if (typeof given === "string")
    return spread(presets.find((preset) => preset.name === given)?.yellow);
  const mixes = [given ?? { red: 100, green: 100 }].flat();
  return Array.from({ length: ROWS }, (_, row) => {
    const place = (row * (mixes.length - 1)) / (ROWS - 1);
    const [above, below] = [mixes[Math.floor(place)], mixes[Math.ceil(place)]];
    const [red, green] = PARTS.map((part) =>
      Math.round(Number(above[part]) * (1 - (place % 1)) + Number(below[part]) * (place % 1)),
    );
    return { red, green };
  });
}

/** @param {any} given */
function take(given) {
  const both = presets.find((preset) => preset.name === given) ?? given;
  const yellow = spread(both.yellow ?? (both.reverse_yellow ? undefined : both));
  const reverse_yellow = spread(both.reverse_yellow ?? [...yellow].reverse());
  palette = { yellow, reverse_yellow };
  name = typeof given === "string" ? given : "";
  show();
}

function show() {
  mixesInHand().forEach((mix, row) => {
    const element = byId("mixes").children[row];
    find(".swatch", HTMLElement, element).style.background = colorOf(mix);
    for (const part of PARTS) find(`.${part}`, HTMLInputElement, element).valueAsNumber = mix[part];
  });
  for (const button of byId("presets").children)
    button.ariaPressed = String(button.textContent === name);
  emit("palette");
}

function noteEdit() {
  edited = true;
  clearOutcome(form);
}

/** @param {number} row */
function createMixRow(row) {
  const sliders = PARTS.map((part) => {
    const slider = make("input", {
      type: "range",
      className: part,
      ariaLabel: `Row ${row + 1} ${part}`,
    });
    slider.addEventListener("input", () => {
      mixesInHand()[row][part] = slider.valueAsNumber;
      name = "";
      noteEdit();
      show();
    });
    return slider;
  });
  return make("div", {}, make("span", { className: "swatch" }), ...sliders);
}

/** @param {Palette & {name: string}} preset */
function createPreset(preset) {
  const swatch = make("span", { className: "swatch" });
  swatch.style.background = `linear-gradient(${preset.yellow.map(colorOf).join()})`;
  const onclick = () => {
    noteEdit();
    take(preset.name);
  };
  return make("button", { type: "button", onclick }, swatch, preset.name);
}

async function load() {
  form.hidden = !signCan("palette");
  if (form.hidden) return;
  presets = await get("palettes");
  fillList(byId("presets"), presets, createPreset);
  const settings = await get("settings");
  if (!edited) take(settings.palette);
}

async function preview() {
  if (palette.yellow.length === 0) return;
  try {
    const frames = await fetchPreview({ palette, ...yellowsContent() });
    player.still(frames, frames.length_ms);
  } catch (problem) {
    showProblem(form, problem);
  }
}

async function apply() {
  const body = { palette: name || palette };
  if (await perform(form, () => changeSettings(body, "Changed the palette"), "Applied"))
    edited = false;
}

export function setUpPalette() {
  byId("mixes").append(...Array.from({ length: ROWS }, (_, row) => createMixRow(row)));
  byId("which-yellow").addEventListener("input", show);
  onSubmit(form, apply);
  on("sign", () => (edited = false));
  keepFresh(byId("light-section"), ["settings"], load);
  keepFresh(form, ["palette"], preview);
}
