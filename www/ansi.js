// Reads the colour codes that scripts put in text, by the same rules as the daemon.

// eslint-disable-next-line no-control-regex -- the codes start with the escape character
const CODE = /\x1b(?:\[([\d;:]*)m|\[\d*K|\(B)/;

/** By ANSI's numbers, in which bit 0 is red, bit 1 green and bit 2 blue. */
const HUES = ["", "red", "green", "yellow", "green", "red", "green", ""];

/** @param {number[]} mix A primary counts if it has more than half the strength of the strongest. */
const hueOfMix = (mix) =>
  mix.reduce((hue, part, bit) => (2 * part > Math.max(...mix) ? hue | (1 << bit) : hue), 0);

/** @param {number} index Eight colours, their bright forms, a 6x6x6 cube, and greys. */
function hueOfIndex(index) {
  if (index < 16) return index % 8;
  return index < 232 ? hueOfMix([36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6)) : 0;
}

/**
 * @param {string} parameters As "1;31".
 * @param {string} color The one before them.
 */
function colorAfter(parameters, color) {
  const numbers = parameters.split(/;|:+/).map(Number);
  while (numbers.length > 0) {
    const [code] = numbers.splice(0, 1);
    if ([38, 48, 58].includes(code)) {
      const [mode, ...mix] = numbers.splice(0, numbers[0] === 5 ? 2 : 4);
      if (code === 38) color = HUES[mode === 2 ? hueOfMix(mix) : hueOfIndex(mix[0] ?? 0)];
    } else if (code === 0 || code === 39) {
      color = "";
    } else {
      color = HUES[code - 30] ?? HUES[code - 90] ?? color;
    }
  }
  return color;
}

/**
 * The text between the codes. Its colour is empty where they choose none.
 * @param {string} text
 */
export function splitByColor(text) {
  const [first, ...rest] = text.split(CODE);
  const pieces = [{ text: first, color: "" }];
  for (let at = 0; at < rest.length; at += 2) {
    const { color } = pieces[pieces.length - 1];
    const next = rest[at] === undefined ? color : colorAfter(rest[at], color);
    pieces.push({ text: rest[at + 1], color: next });
  }
  return pieces;
}
