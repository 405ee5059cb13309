// The addresses that leave the page, and so need a token of their own: the bare view for a
// dashboard, and the API's reference.

import { Problem, ROOT, currentToken, open, target } from "./api.js";
import { byId, download, find } from "./dom.js";
import { clearProblem, showProblem } from "./feedback.js";
import { emit, keepFresh, live } from "./live.js";
import { setUpSnippet } from "./snippet.js";

const card = byId("embed");
const input = find("[name=read_token]", HTMLInputElement, card);
const setCode = setUpSnippet(card);

/**
 * The full token must never get into an address. It is tried as a header, and may not write.
 * @param {string} token
 */
async function checkIsReadOnly(token) {
  const write = () => open("PATCH", "settings?dry_run=true", { body: {}, token });
  const refusal = /^[ -~]+$/.test(token) ? await write().catch((problem) => problem) : undefined;
  if (refusal?.status === 403) return;
  if (refusal?.status === 0) throw refusal;
  const detail = refusal?.ok
    ? "That is the full token. Anyone who saw the dashboard could change the sign with it"
    : "That is not the read-only token";
  throw new Problem(400, detail, "read_token");
}

async function showSnippet() {
  const needsToken = Boolean(currentToken());
  byId("embed-token").hidden = !needsToken || live.readOnly;
  let token = live.readOnly ? currentToken() : input.value.trim();
  try {
    if (token && !live.readOnly) await checkIsReadOnly(token);
    clearProblem(card);
  } catch (problem) {
    showProblem(card, problem);
    token = "";
  }

  const url = new URL("bare", ROOT);
  if (target.sign) url.searchParams.set("sign", target.sign);
  if (token) url.searchParams.set("token", token);
  find("#bare-link", HTMLAnchorElement).href = url.href;
  find(".snippet", HTMLElement, card).hidden = needsToken && !token;
  const source = url.href.replaceAll("&", "&amp;");
  setCode(`<iframe src="${source}" title="LED sign" width="600" height="180"></iframe>`);
}

/** @param {MouseEvent} event */
async function fetchReference(event) {
  if (!currentToken()) return;
  event.preventDefault();
  const response = await open("GET", "/openapi.json").catch(() => undefined);
  if (response) download("openapi.json", await response.blob());
}

export function setUpEmbed() {
  input.addEventListener("input", () => emit("read token"));
  keepFresh(card, ["access", "read token"], showSnippet);
  byId("reference").addEventListener("click", fetchReference);
}
