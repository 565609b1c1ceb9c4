// Copying, pasting and moving a rectangle of cells, and adding and removing rows and columns.

/** @import { EditorState } from "@codemirror/state" */
/** @import { Pair, Place } from "../protocol" */
/** @import { Caret } from "./caret.js" */

import { cellsOf, rowAt } from "../places.js";
import { atCaret, boxOf, inTurn, revert, withCaret } from "./caret.js";
import { DIRECTIONS, Sheet } from "./sheet.js";

/**
 * The text of each row of the selection, with no padding added.
 * @param {EditorState} state
 * @param {Caret} caret
 */
export function selectedRows(state, caret) {
  const [sheet, box] = [new Sheet(state), boxOf(caret)];
  return sheet.rowsIn(box).map((line) => sheet.read({ line, column: box.column }, box.width));
}

export const clearSelection = editSelection((sheet, box) => {
  for (const line of sheet.rowsIn(box)) sheet.clear({ line, column: box.column }, box.width);
});

/**
 * Lays the text over the grid from the caret, as a rectangle. A selection is blanked first.
 * @param {string} text
 */
export function paste(text) {
  const rows = text.replace(/\r?\n$/, "").split(/\r\n?|\n/);
  const width = rows.reduce((widest, row) => Math.max(widest, cellsOf(row).length), 0);
  const lay = atCaret((state, { line, column, heading }) => {
    const sheet = new Sheet(state);
    const end = layRows(sheet, { line, column }, rows, width);
    return withCaret(state, { ...end, heading }, sheet.changes);
  });
  return atCaret((state, caret) => (caret.anchor ? inTurn(clearSelection, lay) : lay)(state));
}

/**
 * Writes the rows from this corner. Returns the place just after the last, for the caret.
 * @param {Sheet} sheet
 * @param {Place} corner
 * @param {string[]} rows
 * @param {number} width
 */
function layRows(sheet, corner, rows, width) {
  let [place, length] = [corner, 0];
  for (const [index, row] of rows.entries()) {
    if (index > 0) place = sheet.advance(place, DIRECTIONS.down);
    if (index > 0 && row) sheet.growTo(place.line, ""); // the text's own blank lines stay blank
    length = cellsOf(row).length;
    if (length < width) sheet.clear({ ...place, column: place.column + length }, width - length);
    sheet.splice(place, length, row);
  }
  return { ...place, column: place.column + length };
}

/**
 * Moves the selection with its cells. The cells that it passes over are restored.
 * @param {Pair} offset
 */
export function moveSelection([down, right]) {
  return atCaret((state, caret) => {
    const { lifted = { caret, undo: state.changes() } } = caret;
    const start = state.update(revert(lifted)(state) ?? {}).state;
    const [sheet, now, from] = [new Sheet(start), boxOf(caret), boxOf(lifted.caret)];
    let line = Math.max(now.line + down, sheet.layout.top);
    while (sheet.layout.isText(line)) line += down < 0 ? -1 : 1;
    const column = Math.max(now.column + right, 0);
    if (line !== from.line || column !== from.column) {
      for (const each of sheet.rowsIn(from)) sheet.clear({ ...from, line: each }, from.width);
      layRows(sheet, { line, column }, selectedRows(start, lifted.caret), from.width);
    }
    /** @param {Place} place */
    const moved = (place) => ({
      line: place.line + line - now.line,
      column: place.column + column - now.column,
    });
    const undo = sheet.changes.invert(start.doc);
    const after = {
      ...moved(caret),
      heading: caret.heading,
      anchor: moved(caret.anchor ?? caret),
      lifted: { ...lifted, undo },
    };
    return withCaret(state, after, lifted.undo.compose(sheet.changes));
  });
}

/**
 * A command on the selected cells, rows or columns. The caret ends in the selection's corner.
 * @param {(sheet: Sheet, box: ReturnType<typeof boxOf>) => void} edit
 */
function editSelection(edit) {
  return atCaret((state, caret) => {
    const [sheet, box] = [new Sheet(state), boxOf(caret)];
    edit(sheet, box);
    return withCaret(
      state,
      { line: box.line, column: box.column, heading: caret.heading },
      sheet.changes,
    );
  });
}

/** @param {Sheet} sheet */
function everyRow(sheet) {
  return sheet.rowsIn({ line: 1, height: sheet.doc.lines });
}

export const insertRow = editSelection((sheet, { line, height }) => {
  if (line > sheet.doc.lines) return;
  const { from } = sheet.doc.line(line);
  sheet.replace(from, from, `${sheet.emptyRow}\n`.repeat(height));
});

export const deleteRow = editSelection((sheet, box) => {
  for (const line of sheet.rowsIn(box).reverse()) {
    if (line > sheet.doc.lines) continue;
    const { from, to } = sheet.doc.line(line);
    if (line < sheet.doc.lines) sheet.replace(from, to + 1, "");
    else sheet.replace(Math.max(from - 1, 0), to, "");
  }
});

export const insertColumn = editSelection((sheet, { column, width }) => {
  for (const line of everyRow(sheet)) {
    const reaches = column < rowAt(sheet.doc, line).length;
    if (reaches) sheet.splice({ line, column }, 0, sheet.padding.repeat(width));
  }
});

export const deleteColumn = editSelection((sheet, { column, width }) => {
  for (const line of everyRow(sheet)) sheet.splice({ line, column }, width, "");
});
