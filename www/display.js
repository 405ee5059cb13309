// Draws pictures as the device looks: glowing LEDs, or the square dots of an LCD or VFD.
//
// A frame costs the same few drawing calls however many dots it has. The dots are enlarged into
// squares of colour, a stencil with a hole for each goes over them, and the glow is added on top.

import { make } from "./dom.js";
import { bloom, gridOf, unpack } from "./picture.js";

/** @typedef {import("./types.js").Picture} Picture */
/** @typedef {import("./picture.js").Grid} Grid */

// In device pixels. Below the first, dots are drawn at twice their size and scaled down.
const LEAST_CRISP_PITCH = 5;
const LARGEST_PITCH = 14;

/**
 * @param {number} width
 * @param {number} height
 */
function createContext(width, height) {
  const context = make("canvas", { width, height }).getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas");
  return context;
}

/**
 * The shape of one dot, as opacity. An LED is brightest in the middle of its lens.
 * @param {boolean} round
 * @param {number} pitch
 */
function createDot(round, pitch) {
  const dot = createContext(pitch, pitch);
  const middle = pitch / 2;
  if (round) {
    const lens = dot.createRadialGradient(middle, middle, 0, middle, middle, 0.46 * pitch);
    lens.addColorStop(0.6, "#000");
    lens.addColorStop(1, "#000a");
    dot.fillStyle = lens;
    dot.arc(middle, middle, 0.44 * pitch, 0, 2 * Math.PI);
    dot.fill();
  } else {
    dot.fillRect(0, 0, 0.87 * pitch, 0.87 * pitch);
  }
  return dot.canvas;
}

/**
 * @param {Picture} picture
 * @param {Grid} grid
 * @param {number} pitch
 */
function createStencil(picture, grid, pitch) {
  const dot = createDot(picture.round, pitch);
  const row = createContext(grid.width * pitch, pitch);
  for (const x of grid.xs) row.drawImage(dot, x * pitch, 0);

  const stencil = createContext(grid.width * pitch, grid.height * pitch);
  stencil.fillStyle = picture.background;
  stencil.fillRect(0, 0, stencil.canvas.width, stencil.canvas.height);
  stencil.globalCompositeOperation = "destination-out";
  for (const y of grid.ys) stencil.drawImage(row.canvas, 0, y * pitch);
  return stencil.canvas;
}

/** @param {Picture} picture */
const buildOf = (picture) => JSON.stringify({ ...picture, palette: 0, bits: 0, dots: 0 });

export class Display {
  #context = createContext(0, 0);
  #housing = make("span", { className: "housing" }, this.#context.canvas);
  /** @type {Picture | undefined} */
  #picture;
  /** @type {{build: string, grid: Grid, small: CanvasRenderingContext2D, stencil: HTMLCanvasElement} | undefined} */
  #parts;
  #drawIsDue = false;

  /**
   * @param {HTMLElement} host It is filled to its width, or to the canvas's `max-height`.
   * @param {{exactly?: boolean}} [options] Otherwise a little less, to put dots on whole pixels.
   */
  constructor(host, { exactly = false } = {}) {
    this.exactly = exactly;
    this.host = host;
    let width = 0;
    new ResizeObserver(() => {
      if (host.clientWidth !== width) this.refit();
      width = host.clientWidth;
    }).observe(host);
  }

  clear() {
    this.#parts = this.#picture = undefined;
    this.host.replaceChildren();
  }

  /** Measures the room again. A change of width does this by itself. */
  refit() {
    this.#parts = undefined;
    if (this.#picture) this.show(this.#picture);
  }

  /**
   * Draws it at the browser's next frame, unless a newer one has come by then.
   * @param {Picture} picture
   */
  show(picture) {
    this.#picture = picture;
    if (this.#drawIsDue) return;
    this.#drawIsDue = true;
    requestAnimationFrame(() => {
      this.#drawIsDue = false;
      if (this.#picture && this.host.clientWidth > 0) this.#draw(this.#picture);
    });
  }

  /**
   * Sizes the canvas, and returns the pitch of the dots on it.
   * @param {Grid} grid
   */
  #fit(grid) {
    const { canvas } = this.#context;
    const width = this.host.clientWidth - (this.#housing.offsetWidth - canvas.offsetWidth);
    const height = parseFloat(getComputedStyle(canvas).maxHeight) || Infinity;
    const room = Math.max(
      0.5,
      Math.min(width / grid.width, height / grid.height) * devicePixelRatio,
    );
    const isCrisp = !this.exactly && room >= LEAST_CRISP_PITCH;
    const shown = isCrisp ? Math.floor(room) : room;
    const pitch = Math.min(isCrisp ? shown : Math.ceil(2 * room), LARGEST_PITCH);
    canvas.width = grid.width * pitch;
    canvas.height = grid.height * pitch;
    canvas.style.width = `${(grid.width * shown) / devicePixelRatio}px`;
    return pitch;
  }

  /** @param {Picture} picture */
  #assemble(picture) {
    this.#housing.dataset.kind = picture.round ? "led" : picture.glows ? "vfd" : "lcd";
    this.host.style.setProperty("--glass", picture.background);
    this.host.replaceChildren(this.#housing);
    const grid = gridOf(picture);
    this.host.classList.toggle("tall", grid.height > grid.width / 2);
    const stencil = createStencil(picture, grid, this.#fit(grid));
    return {
      build: buildOf(picture),
      grid,
      stencil,
      small: createContext(grid.width, grid.height),
    };
  }

  /** @param {Picture} picture */
  #draw(picture) {
    if (this.#parts?.build !== buildOf(picture)) this.#parts = this.#assemble(picture);
    const { grid, small, stencil } = this.#parts;
    const { faces, light } = unpack(picture, grid);
    const context = this.#context;

    small.putImageData(faces, 0, 0);
    context.globalCompositeOperation = "copy";
    context.imageSmoothingEnabled = false;
    context.drawImage(small.canvas, 0, 0, stencil.width, stencil.height);
    context.globalCompositeOperation = "source-over";
    context.drawImage(stencil, 0, 0);
    if (!picture.glows) return;

    // Dots that run together look dimmer than they are.
    bloom(light, this.host.clientWidth < LEAST_CRISP_PITCH * grid.width ? 0.24 : 0.1);
    small.putImageData(light, 0, 0);
    context.globalCompositeOperation = "lighter";
    context.imageSmoothingEnabled = true;
    context.drawImage(small.canvas, 0, 0, stencil.width, stencil.height);
  }
}
