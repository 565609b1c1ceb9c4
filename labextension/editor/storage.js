// Keeps a kernel's tables in the browser, so that grid mode works while a reloaded page waits for a
// busy kernel.
//
// Our own kernel's tables are kept under its name. A Python kernel has tables only once %load_ext
// has run in it, so they are kept under its id, and only for this tab.

/** @import { Tables } from "./protocol" */

/** Change the number when the tables change so that an older copy would mislead. */
const PREFIX = "esokernel:tables:1:";

/**
 * @param {{ id: string, name: string }} kernel
 * @param {boolean} isOurs
 * @param {Tables} tables
 */
export function rememberTables({ id, name }, isOurs, tables) {
  try {
    if (isOurs) localStorage.setItem(PREFIX + name, JSON.stringify(tables));
    else sessionStorage.setItem(PREFIX + id, JSON.stringify(tables));
  } catch {
    // Storage may be full or forbidden. The editor then waits for the kernel after a reload.
  }
}

/**
 * @param {{ id: string, name: string }} kernel
 * @returns {Tables | null}
 */
export function recallTables({ id, name }) {
  try {
    const stored = sessionStorage.getItem(PREFIX + id) ?? localStorage.getItem(PREFIX + name);
    return JSON.parse(stored ?? "null");
  } catch {
    return null;
  }
}
