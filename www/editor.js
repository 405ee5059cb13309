// The text box: styled text with chips in it.
//
// Each edit is made in the list of atoms, which is then drawn again, so the browser's own ideas of
// markup never get in. Only an input method, as on a phone's keyboard, changes the elements first.
// The atoms are then read back from them.

import { atomsOfText, restyle, runsOf, styleOf } from "./atoms.js";
import { make } from "./dom.js";
import { describeSpan } from "./words.js";

/** @typedef {import("./atoms.js").Atom} Atom */
/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {{start: number, end: number}} Extent */
/** @typedef {{atoms: Atom[], selection: Extent}} Snapshot */

const MOST_UNDOS = 200;

/** @type {WeakMap<Node, Atom>} The run or chip that each element was drawn from. */
const sources = new WeakMap();

/** @param {Atom} run */
function draw(run) {
  const { text, span } = run;
  const element = text
    ? make("span", {}, text)
    : make("span", { className: "chip", contentEditable: "false" }, describeSpan(span));
  if (span.color) element.dataset.color = span.color;
  if (span.blink !== undefined) element.dataset.blink = String(span.blink);
  sources.set(element, run);
  return element;
}

/**
 * Each text node, chip and line break under a node, with the atoms that it stands for.
 * @param {Node} parent
 * @param {Fields} [style]
 * @returns {{node: Node, atoms: Atom[]}[]}
 */
function leavesOf(parent, style = {}) {
  return [...parent.childNodes].flatMap((node) => {
    const source = sources.get(node);
    if (node instanceof Text) return [{ node, atoms: atomsOfText(node.data, style) }];
    if (source && !source.text) return [{ node, atoms: [source] }];
    return leavesOf(node, source?.span ?? style);
  });
}

export class Editor {
  /** @type {Atom[]} It is replaced, and never changed in place. */
  atoms = [];
  /** @type {Extent} It is kept while a button or a dialog has the focus. */
  selection = { start: 0, end: 0 };
  /** @type {Snapshot[]} */
  #undos = [];
  /** @type {Snapshot[]} */
  #redos = [];
  /** Where typing would carry on from, as one step to undo. */
  #typingAt = -1;
  /** @type {{at: number, style: Fields} | undefined} Chosen for what is typed next at that place. */
  #chosen;

  /**
   * @param {HTMLElement} host
   * @param {{changed: () => void, selected: () => void, chipChosen: (at: number) => void}} listener
   */
  constructor(host, listener) {
    this.host = host;
    this.listener = listener;
    host.addEventListener("beforeinput", (event) => this.#beforeInput(event));
    host.addEventListener("input", (event) =>
      this.#readBack(/** @type {InputEvent} */ (event).isComposing),
    );
    host.addEventListener("compositionstart", () => {
      if (!this.isBetweenWords() || this.selection.start !== this.#chosen?.at)
        this.#chosen = undefined;
    });
    host.addEventListener("compositionend", () => this.#readBack(false));
    host.addEventListener("keydown", (event) => this.#keyDown(event));
    host.addEventListener("paste", (event) => {
      event.preventDefault();
      this.#noteSelection();
      this.type(event.clipboardData?.getData("text/plain") ?? "");
    });
    host.addEventListener("dragstart", (event) => event.preventDefault());
    host.addEventListener("click", ({ target }) => {
      const chip = target instanceof Element && target.closest(".chip");
      if (chip) listener.chipChosen(this.#offsetOf(chip, 0));
    });
    document.addEventListener("selectionchange", () => {
      this.#noteSelection();
      listener.selected();
    });
  }

  /** @param {Atom[]} atoms */
  load(atoms) {
    this.#undos = [];
    this.#redos = [];
    this.#typingAt = -1;
    this.#chosen = undefined;
    this.atoms = atoms;
    this.selection = { start: atoms.length, end: atoms.length };
    this.#draw();
  }

  focus() {
    const { selection } = this;
    this.host.focus();
    this.#select(selection);
  }

  /** The atoms that are selected. */
  selected() {
    this.#noteSelection();
    return this.atoms.slice(this.selection.start, this.selection.end);
  }

  /**
   * @param {Atom[]} atoms
   * @param {Extent} [extent] What they take the place of.
   */
  replace(atoms, { start, end } = this.selection) {
    const caret = start + atoms.length;
    const isTyping = atoms.length === 1 && /\S/.test(atoms[0].text ?? "");
    this.#change(
      [...this.atoms.slice(0, start), ...atoms, ...this.atoms.slice(end)],
      { start: caret, end: caret },
      isTyping && start === end && start === this.#typingAt,
    );
    if (isTyping) this.#typingAt = caret;
  }

  /** Whether nothing is selected, and the caret follows a space or a line end. */
  isBetweenWords() {
    return (
      this.selected().length === 0 && /\s/.test(this.atoms[this.selection.start - 1]?.text ?? "")
    );
  }

  /**
   * Unless a style was chosen for it, new text looks like what it replaces, or else like the
   * character before it.
   * @param {Extent} [extent]
   * @returns {Fields}
   */
  typingStyle({ start, end } = this.selection) {
    if (start === end && start === this.#chosen?.at) return this.#chosen.style;
    const model = this.atoms[end > start ? start : start - 1];
    return model?.text ? styleOf(model.span) : {};
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  chooseTypingStyle(name, value) {
    const style = restyle({ span: this.typingStyle() }, name, value).span;
    this.#chosen = { at: this.selection.start, style };
  }

  /**
   * @param {string} text
   * @param {Extent} [extent]
   */
  type(text, extent = this.selection) {
    this.replace(atomsOfText(text, this.typingStyle(extent)), extent);
  }

  /**
   * @param {string} name
   * @param {unknown} value
   * @param {Extent} [extent]
   */
  style(name, value, { start, end } = this.selection) {
    const change = (/** @type {Atom} */ atom, /** @type {number} */ at) =>
      at >= start && at < end ? restyle(atom, name, value) : atom;
    this.#change(this.atoms.map(change), this.selection);
  }

  /**
   * @param {Atom[]} atoms
   * @param {Extent} selection
   * @param {boolean} [joinsLastStep]
   */
  #change(atoms, selection, joinsLastStep = false) {
    if (!joinsLastStep) this.#undos.push({ atoms: this.atoms, selection: this.selection });
    if (this.#undos.length > MOST_UNDOS) this.#undos.shift();
    this.#redos = [];
    this.#restore({ atoms, selection });
  }

  /** @param {Snapshot} snapshot */
  #restore({ atoms, selection }) {
    this.atoms = atoms;
    this.selection = selection;
    this.#typingAt = -1;
    this.#chosen = undefined;
    this.#draw();
    this.listener.changed();
  }

  /** @param {boolean} forwards */
  #stepThroughHistory(forwards) {
    const [from, to] = forwards ? [this.#redos, this.#undos] : [this.#undos, this.#redos];
    const snapshot = from.pop();
    if (!snapshot) return;
    to.push({ atoms: this.atoms, selection: this.selection });
    this.#restore(snapshot);
  }

  #draw() {
    // Without the last break, a browser gives an empty last line no height.
    this.host.replaceChildren(...runsOf(this.atoms).map(draw), make("br"));
    this.host.classList.toggle("empty", this.atoms.length === 0);
    if (document.activeElement === this.host) this.#select(this.selection);
  }

  /**
   * How many atoms come before a place among the elements.
   * @param {Node} container
   * @param {number} offset
   */
  #offsetOf(container, offset) {
    const place = new Range();
    place.setStart(container, offset);
    let count = 0;
    for (const { node, atoms } of leavesOf(this.host)) {
      if (node.contains(container))
        return count + (node instanceof Text ? offset : Math.min(offset, 1));
      if (place.comparePoint(node, 0) >= 0) break;
      count += atoms.length;
    }
    return count;
  }

  /**
   * @param {number} offset
   * @returns {[Node, number]}
   */
  #placeOf(offset) {
    let index = 0;
    for (const { node, atoms } of leavesOf(this.host)) {
      if (node instanceof Text && offset <= atoms.length) return [node, offset];
      if (offset === 0) break;
      offset -= atoms.length;
      index++;
    }
    return [this.host, index];
  }

  /** @param {AbstractRange} range */
  #extentOf({ startContainer, startOffset, endContainer, endOffset }) {
    return {
      start: this.#offsetOf(startContainer, startOffset),
      end: this.#offsetOf(endContainer, endOffset),
    };
  }

  /** @param {Extent} extent */
  #select(extent) {
    this.selection = extent;
    getSelection()?.setBaseAndExtent(...this.#placeOf(extent.start), ...this.#placeOf(extent.end));
  }

  #noteSelection() {
    const selection = getSelection();
    if (document.activeElement !== this.host || !selection?.rangeCount) return;
    const range = selection.getRangeAt(0);
    if (this.host.contains(range.commonAncestorContainer)) this.selection = this.#extentOf(range);
  }

  /** @param {InputEvent} event */
  #beforeInput(event) {
    if (!event.cancelable || event.isComposing) return;
    event.preventDefault();
    this.#noteSelection();
    const { inputType, data, dataTransfer } = event;
    const [range] = event.getTargetRanges();
    const extent = range ? this.#extentOf(range) : this.selection;
    if (inputType.startsWith("history")) this.#stepThroughHistory(inputType === "historyRedo");
    else if (inputType.startsWith("delete")) this.#delete(extent, inputType);
    else if (/^insert(Paragraph|LineBreak)$/.test(inputType)) this.type("\n");
    else if (inputType.startsWith("insert"))
      this.type(data ?? dataTransfer?.getData("text/plain") ?? "", extent);
  }

  /**
   * Beside a chip or a line end, a browser may name nothing to delete.
   * @param {Extent} extent
   * @param {string} inputType
   */
  #delete({ start, end }, inputType) {
    if (start === end && inputType.endsWith("Backward")) start = Math.max(0, start - 1);
    else if (start === end && inputType.endsWith("Forward")) end++;
    this.replace([], { start, end });
  }

  /** @param {boolean} isComposing Drawing again now would end the composition. */
  #readBack(isComposing) {
    const before = { atoms: this.atoms, selection: this.selection };
    if (this.#typingAt < 0) this.#undos.push(before);
    this.#redos = [];
    this.atoms = leavesOf(this.host).flatMap(({ atoms }) => atoms);
    this.#noteSelection();
    this.#typingAt = isComposing ? this.selection.end : -1;
    if (isComposing) this.host.classList.remove("empty");
    else this.#endComposition();
    this.listener.changed();
  }

  #endComposition() {
    if (this.#chosen) {
      const { at: start, style } = this.#chosen;
      const isNew = (/** @type {number} */ at) => at >= start && at < this.selection.end;
      this.atoms = this.atoms.map((atom, at) =>
        isNew(at) && atom.text ? atomsOfText(atom.text, style)[0] : atom,
      );
    }
    this.#chosen = undefined;
    this.#draw();
  }

  /** @param {KeyboardEvent} event */
  #keyDown(event) {
    const key = event.key.toLowerCase();
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    const selected = this.selected();
    if (isCommand && (key === "z" || key === "y"))
      this.#stepThroughHistory(key === "y" || event.shiftKey);
    else if (key === "enter" && !isCommand && selected.length === 1 && !selected[0].text)
      this.listener.chipChosen(this.selection.start);
    else return;
    event.preventDefault();
  }
}
