// Reads one connection to /events. EventSource would not do: it cannot send a token.

import { Problem, open } from "./api.js";

// The daemon says something every 15 seconds.
const SILENCE_MS = 40_000;

/** @typedef {{signs: string[], kinds: string[]}} Subscription */
/** @typedef {{sign: string, kind: string, data: any}} SignEvent */

/**
 * @param {string} block
 * @returns {SignEvent | undefined} Nothing for a comment.
 */
function parse(block) {
  const [sign, kind, data] = ["id", "event", "data"].map(
    (field) => new RegExp(`(?:^|\\n)${field}: ([^\\n]*)`).exec(block)?.[1],
  );
  return sign && kind && data ? { sign, kind, data: JSON.parse(data) } : undefined;
}

/**
 * Resolves, with the cause, when the connection has ended.
 * @param {Subscription} subscription
 * @param {AbortSignal} signal
 * @param {{opened: () => void, heard: (event: SignEvent) => void}} listener
 */
export async function readEvents({ signs, kinds }, signal, listener) {
  const connection = new AbortController();
  const close = () => connection.abort();
  signal.addEventListener("abort", close);
  let silence = setTimeout(close, SILENCE_MS);
  try {
    const query = new URLSearchParams({ signs: signs.join(), kinds: kinds.join() });
    const response = await open("GET", `/v1/events?${query}`, { signal: connection.signal });
    listener.opened();
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = ""; reader;) {
      const { done, value } = await reader.read().catch(() => ({ done: true, value: "" }));
      if (done || signal.aborted) break;
      clearTimeout(silence);
      silence = setTimeout(close, SILENCE_MS);
      const blocks = (rest + value).split("\n\n");
      rest = blocks.pop() ?? "";
      for (const event of blocks.map(parse)) if (event) listener.heard(event);
    }
  } catch (error) {
    if (error instanceof Problem) return error;
    reportError(error);
  } finally {
    clearTimeout(silence);
    close();
  }
  return new Problem(0, "The daemon does not answer");
}
