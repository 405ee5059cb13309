// Text to copy, such as the curl command that makes a write.

import { urlOf } from "./api.js";
import { find, setText } from "./dom.js";
import { getToken } from "./token.js";
import { formatJson } from "./words.js";

const COPIED_MS = 1500;

/**
 * One word for a POSIX shell, in which nothing is expanded.
 * @param {string} word
 */
function quote(word) {
  return /^[\w%/:.-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * JSON with no character that a terminal would act on, or that would hide when pasted.
 * @param {unknown} body
 */
function visibleJson(body) {
  /** @param {string} unit */
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return formatJson(body).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) =>
    character.split("").map(escape).join(""),
  );
}

/**
 * The token is left to a variable, so that the command is safe to share.
 * @param {import("./types.js").Write} write
 */
export function curlCommand({ method, path, body }) {
  return [
    `curl ${method === "POST" ? "" : `-X ${method} `}${quote(urlOf(path).href)}`,
    ...(getToken() ? ['-H "Authorization: Bearer $LEDSIGND_TOKEN"'] : []),
    `--json ${quote(visibleJson(body))}`,
  ].join(" \\\n  ");
}

/** @param {HTMLElement} code */
async function copy(code) {
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    return true;
  } catch {
    // Pages over plain HTTP have no navigator.clipboard.
    getSelection()?.selectAllChildren(code);
    return document.execCommand("copy");
  }
}

/**
 * Brings a `.snippet` to life, and returns the function that sets its text.
 * @param {HTMLElement} within
 */
export function setUpSnippet(within) {
  const code = find(".snippet code", HTMLElement, within);
  const button = find(".snippet button", HTMLButtonElement, within);
  button.addEventListener("click", async () => {
    button.textContent = (await copy(code)) ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), COPIED_MS);
  });
  return (/** @type {string} */ text) => setText(code, text);
}
