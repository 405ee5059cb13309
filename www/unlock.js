// The dialog that asks for the token.

import { Problem, open } from "./api.js";
import { byId, control, find } from "./dom.js";
import { clearProblem, onSubmit, showProblem } from "./feedback.js";
import { connect, on } from "./live.js";
import { getToken, setToken } from "./token.js";

const dialog = find("#token-dialog", HTMLDialogElement);
const form = find("#token-form", HTMLFormElement);

function ask() {
  form.reset();
  clearProblem(form);
  byId("token-forget").hidden = !getToken();
  dialog.showModal();
}

async function unlock() {
  const token = control(form, "token").value.trim();
  try {
    // No header could carry it.
    if (!/^[ -~]+$/.test(token)) throw new Problem(401, "A token is one line of ASCII characters");
    await open("GET", "/v1/signs", { token });
  } catch (problem) {
    if (problem instanceof Problem && problem.status === 401) problem.field = "token";
    showProblem(form, problem)?.focus();
    return;
  }
  setToken(token, control(form, "remember").checked);
  dialog.close();
  connect();
}

export function setUpUnlock() {
  // It opens by itself once for each time that the page is locked out, not at every retry.
  let asked = false;
  on("reset", () => (asked = false));
  on("lost", (/** @type {Problem} */ problem) => {
    if (problem.status !== 401 || asked || dialog.open) return;
    asked = true;
    byId("token-open").hidden = false;
    ask();
  });

  byId("token-open").hidden = !getToken();
  byId("token-open").addEventListener("click", ask);
  byId("token-close").addEventListener("click", () => dialog.close());
  byId("token-forget").addEventListener("click", () => {
    setToken("", false);
    dialog.close();
    connect();
  });
  onSubmit(form, unlock);
}
