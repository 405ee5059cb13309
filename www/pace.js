// Keeps the page from asking the daemon for more than it can use.

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Gives a function that asks for `job` to be run. Runs never overlap, and however many calls come
 * during one, a single run follows it: the last word is always about the newest state.
 * @param {() => Promise<unknown>} job
 * @param {number} restMs The least time between runs.
 */
export function coalesce(job, restMs) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await job().catch(reportError);
      await sleep(restMs);
    }
    running = false;
  };
}
