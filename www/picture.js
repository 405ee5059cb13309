// Unpacks the API's pictures onto a grid with one pixel for each dot pitch, gaps and all.

/** @typedef {import("./types.js").Picture} Picture */

/** Around the dots, in pitches. */
const MARGIN = 2;

/**
 * @typedef {object} Grid
 * @property {number} width
 * @property {number} height
 * @property {number[]} xs The place of each column of dots.
 * @property {number[]} ys
 */

/**
 * @param {number} cells
 * @param {number} cellSize
 * @param {number} gap
 */
function places(cells, cellSize, gap) {
  return Array.from(
    { length: cells * cellSize },
    (_, dot) => MARGIN + dot + Math.round(Math.floor(dot / cellSize) * gap),
  );
}

/**
 * @param {Picture} picture
 * @returns {Grid}
 */
export function gridOf(picture) {
  const xs = places(picture.columns, picture.cell_width, picture.cell_gap);
  const ys = places(picture.rows, picture.cell_height, picture.line_gap);
  return { xs, ys, width: Math.max(...xs) + 1 + MARGIN, height: Math.max(...ys) + 1 + MARGIN };
}

/** @param {string} color As "#rrggbb". */
const channelsOf = (color) => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

/**
 * Gives two images: each dot's colour, and how much brighter than a dark dot it is.
 * @param {Picture} picture
 * @param {Grid} grid
 */
export function unpack({ dots, bits, palette }, { xs, ys, width, height }) {
  const bytes = atob(dots);
  const colors = palette.map(channelsOf);
  const faces = new ImageData(width, height);
  const light = new ImageData(width, height);
  let bit = 0;
  for (const y of ys) {
    for (const x of xs) {
      const index = (bytes.charCodeAt(bit >> 3) >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
      const at = 4 * (y * width + x);
      for (let channel = 0; channel < 3; channel++) {
        faces.data[at + channel] = colors[index][channel];
        light.data[at + channel] = colors[index][channel] - colors[0][channel];
      }
      faces.data[at + 3] = 255;
      bit += bits;
    }
  }
  return { faces, light };
}

/**
 * One pass of a 1-2-1 blur, between pixels that are `stride` values apart.
 * @param {Float32Array} values
 * @param {number} stride
 */
function smear(values, stride) {
  const smeared = new Float32Array(values.length);
  for (let i = stride; i < values.length - stride; i++) {
    smeared[i] = (values[i - stride] + 2 * values[i] + values[i + stride]) / 4;
  }
  return smeared;
}

/**
 * Turns light into the glow around it, in place: a tight halo, and a faint wide bloom.
 * @param {ImageData} light
 * @param {number} core The share of each dot's light that is added to the dot itself.
 */
export function bloom({ data, width }, core) {
  /** @type {(values: Float32Array, reach: number) => Float32Array} */
  const blur = (values, reach) => smear(smear(values, 4 * reach), 4 * reach * width);
  const near = blur(Float32Array.from(data), 1);
  const far = blur(near, 2);
  for (let i = 0; i < data.length; i++) {
    data[i] = i % 4 === 3 ? 255 : core * data[i] + 0.2 * near[i] + 0.3 * far[i];
  }
}
