// Reads a notebook from the top: which cells are ours, and what the magics above each have chosen.

/** @import { Cell } from "@jupyterlab/cells" */
/** @import { Catalogue } from "./catalogue.js" */
/** @import { Dialect } from "./protocol" */

const ESO_MAGIC = /^(\s*\n|)%%eso(?=\s|$)/;

/**
 * @typedef {object} Source
 * @property {string} text as our own kernel would be given it
 * @property {string[]} above the magics of the cells before it
 * @property {Dialect | null} dialect
 */

/**
 * @param {readonly Cell[]} cells
 * @param {boolean} isOurs else only %%eso cells count
 * @param {Catalogue | null} catalogue
 */
export function sourcesOf(cells, isOurs, catalogue) {
  /** @type {Map<Cell, Source>} */
  const sources = new Map();
  /** @type {string[]} */
  let above = [];
  let inherited = catalogue?.first ?? null;
  for (const cell of cells) {
    const written = cell.model?.type === "code" ? cell.model.sharedModel.getSource() : null;
    if (written === null || !(isOurs || ESO_MAGIC.test(written))) continue;
    const text = isOurs ? written : written.replace(ESO_MAGIC, "$1%%lang");
    const preamble = catalogue?.preambleOf(text) ?? "";
    const { own = null, lasting = null } = catalogue?.dialectsOf(preamble, inherited) ?? {};
    sources.set(cell, { text, above, dialect: own });
    if (preamble) above = [...above, preamble];
    inherited = lasting;
  }
  return sources;
}
