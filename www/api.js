// Requests to the daemon. Addresses are relative to this file, so any sub-path will do.

import { getToken } from "./token.js";

export const ROOT = new URL("..", import.meta.url);

const TIMEOUT_S = 8;

const query = new URLSearchParams(location.search);

/** The sign that requests are about. Empty for the default one. */
export const target = { sign: query.get("sign") ?? "" };

/** A refusal in the API's own words, or a status of 0 if there was no answer. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   * @param {string} [field]
   */
  constructor(status, detail, field = "") {
    super(detail);
    this.status = status;
    this.field = field;
  }
}

/** @param {string} path Under the sign, as "pages/lunch"; or from the top, as "/v1/signs". */
export function urlOf(path) {
  if (path.startsWith("/")) return new URL(path.slice(1), ROOT);
  const prefix = target.sign ? `v1/signs/${encodeURIComponent(target.sign)}/` : "v1/";
  return new URL(prefix + path, ROOT);
}

/**
 * A path that stays with one sign, whichever is chosen later.
 * @param {string} sign
 * @param {string} path
 */
export const pathOn = (sign, path) => `/v1/signs/${encodeURIComponent(sign)}/${path}`;

/** The token that requests carry: the one that was entered, or else the one in the address. */
export const currentToken = () => getToken() || (query.get("token") ?? "");

/**
 * The path of a page, value or glyph.
 * @param {string} collection
 * @param {string} name
 */
export function pathOf(collection, name) {
  if (!name) throw new Problem(400, "Give it a name", "name");
  // A browser reads these as steps through the path, however they are encoded.
  if (name === "." || name === "..") throw new Problem(400, `"${name}" cannot be a name`, "name");
  return `${collection}/${encodeURIComponent(name)}`;
}

/** @param {Response} response */
async function problemOf(response) {
  const document = await response.json().catch(() => ({}));
  const detail = document.detail ?? `The server answered ${response.status} ${response.statusText}`;
  // A name travels in the path, so the API gives no field for it.
  const field = document.field ?? (detail.startsWith("The name ") ? "name" : "");
  return new Problem(response.status, detail, field);
}

/**
 * Resolves to a response that is not a refusal, and otherwise throws a Problem.
 * @param {string} method
 * @param {string} path
 * @param {{body?: unknown, signal?: AbortSignal, token?: string}} [options] A Blob goes as it is.
 */
export async function open(method, path, { body, signal, token = getToken() } = {}) {
  const url = urlOf(path);
  /** @type {Record<string, string>} */
  const headers = body === undefined ? {} : { "Content-Type": "application/json" };
  // Even an empty ?token= keeps a 401 from bringing up the browser's own password box.
  if (token) headers.Authorization = `Bearer ${token}`;
  else url.searchParams.set("token", query.get("token") ?? "");

  const bytes = body instanceof Blob ? body : JSON.stringify(body);
  const response = await fetch(url, { method, headers, signal, body: bytes }).catch((error) => {
    if (error.name !== "TimeoutError") throw new Problem(0, "The daemon does not answer");
    throw new Problem(0, `No answer in ${TIMEOUT_S} seconds. It may not have arrived`);
  });
  if (!response.ok) throw await problemOf(response);
  return response;
}

/**
 * Gives up after a few seconds, so that a request cannot go out long after it was made.
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function request(method, path, body) {
  const response = await open(method, path, {
    body,
    signal: AbortSignal.timeout(1000 * TIMEOUT_S),
  });
  return response.json().catch(() => Promise.reject(new Problem(0, "The answer was cut short")));
}

/**
 * An answer about a sign that is no longer the chosen one is not passed on.
 * @param {string} path
 */
export async function get(path) {
  const { sign } = target;
  const answer = await request("GET", path);
  if (sign !== target.sign) throw new Problem(0, "Another sign was chosen meanwhile");
  return answer;
}

/**
 * As `request`, but gives undefined for something that is not there.
 * @param {string} method
 * @param {string} path
 */
export const requestIfThere = (method, path) =>
  request(method, path).catch((problem) =>
    problem.status === 404 ? undefined : Promise.reject(problem),
  );
