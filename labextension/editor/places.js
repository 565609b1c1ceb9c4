// A grid's columns count code points, and CodeMirror's positions count UTF-16 units.

/** @import { Text } from "@codemirror/state" */
/** @import { Place } from "./protocol" */

const ASTRAL = /[\u{10000}-\u{10ffff}]/u;

/**
 * A row's cells, by index. A row with no surrogate pair is returned as it is, which is quicker.
 * @param {string} text
 * @returns {string | string[]}
 */
export function cellsOf(text) {
  return ASTRAL.test(text) ? [...text] : text;
}

/**
 * Where a cell starts, or the nearest position if the text does not reach that far.
 * @param {Text} doc
 * @param {Place} place
 */
export function positionOf(doc, { line, column }) {
  if (line > doc.lines) return doc.length;
  const { from, text } = doc.line(line);
  const before = cellsOf(text).slice(0, column);
  return from + (Array.isArray(before) ? before.join("") : before).length;
}

/**
 * @param {Text} doc
 * @param {number} position
 * @returns {Place}
 */
export function placeOf(doc, position) {
  const { number, from, text } = doc.lineAt(position);
  return { line: number, column: cellsOf(text.slice(0, position - from)).length };
}

/**
 * @param {Text} doc
 * @param {number} line
 */
export function rowAt(doc, line) {
  return cellsOf(line <= doc.lines ? doc.line(line).text : "");
}
