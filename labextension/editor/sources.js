// Reads a notebook from the top: which cells are ours, and what the magics above each have chosen.

/** @import { Cell } from "@jupyterlab/cells" */
/** @import { Catalogue } from "./catalogue.js" */
/** @import { Dialect } from "./protocol" */

// Only blank lines and Quarto's options may stand above %%eso.
const ESO_MAGIC = /^((?:[^\S\n]*\n|#\| [a-z][a-z0-9._-]*:.*\n)*)%%eso(?=\s|$)/;

/**
 * @typedef {object} Source
 * @property {string} text as our own kernel would be given it
 * @property {boolean} eso whether it is a %%eso cell, whose first magic is written here as %%lang
 * @property {string} outline what it adds to `above` for the cells after it
 * @property {string[]} above the outlines of the cells before it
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
    const outline = catalogue?.outlineOf(text) ?? "";
    const { own = null, lasting = null } = catalogue?.dialectsOf(outline, inherited) ?? {};
    sources.set(cell, { text, eso: !isOurs, outline, above, dialect: own });
    if (outline) above = [...above, outline];
    inherited = lasting;
  }
  return sources;
}
