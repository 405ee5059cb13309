// Finds and builds elements. Strings only ever become text nodes.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} at ${selector}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => find(`#${id}`, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string | false | null | undefined)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @param {string} text
 * @param {string} subject What it acts on, for those who cannot see the row that it is in.
 * @param {() => unknown} onclick
 * @param {...("once" | "writes")} traits See clicks.js and access.js.
 */
export function rowButton(text, subject, onclick, ...traits) {
  const button = make("button", { type: "button", ariaLabel: `${text} ${subject}`, onclick }, text);
  for (const trait of traits) button.dataset[trait] = "";
  return button;
}

/**
 * Has the browser save a document as a file.
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Leaves the same text alone, so that a selection survives and a live region stays quiet.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {WeakMap<Element, string>} */
const rowKeys = new WeakMap();

/**
 * Brings a list up to date. A row whose key is unchanged keeps its element, and so its focus.
 * @template Item
 * @param {HTMLElement} list
 * @param {Item[]} items
 * @param {(item: Item) => Element} build
 * @param {(item: Item) => unknown} [keyOf] All that `build` depends on.
 * @returns {Element[]} The row of each item.
 */
export function fillList(list, items, build, keyOf = (item) => item) {
  const focused = document.activeElement;
  const hadFocus = list.contains(focused);
  const spare = new Map([...list.children].map((row) => [rowKeys.get(row), row]));
  const rows = items.map((item) => {
    const key = JSON.stringify(keyOf(item));
    const row = spare.get(key) ?? build(item);
    spare.delete(key);
    rowKeys.set(row, key);
    return row;
  });

  const kept = new Set(rows);
  for (const row of [...list.children]) if (!kept.has(row)) row.remove();
  rows.forEach((row, index) => {
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  });

  if (hadFocus && document.activeElement !== focused) {
    const heir = focused?.isConnected ? focused : list.closest("[tabindex]");
    if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
  }
  return rows;
}

/**
 * A form's control, or its group of radio buttons, as something with a value.
 * @param {HTMLFormElement} form
 * @param {string} name
 */
export function control(form, name) {
  const found = form.elements.namedItem(name);
  if (!found) throw new Error(`The form ${form.id} has no ${name}`);
  return /** @type {HTMLInputElement} */ (found);
}
