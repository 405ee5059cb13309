// Where the token is kept: for this tab, or for good if the user says so.

// Daemons under different paths of one proxy share the storage.
const KEY = `ledsignd token ${new URL("..", import.meta.url).pathname}`;

let token = "";
try {
  token = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "";
} catch {
  // The browser allows no storage, so the token lasts as long as the page.
}

export const getToken = () => token;

/**
 * @param {string} value Empty to forget it.
 * @param {boolean} remember
 */
export function setToken(value, remember) {
  token = value;
  try {
    sessionStorage.removeItem(KEY);
    localStorage.removeItem(KEY);
    if (value) (remember ? localStorage : sessionStorage).setItem(KEY, value);
  } catch {
    // As above.
  }
}
