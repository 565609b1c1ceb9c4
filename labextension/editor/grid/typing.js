// Typing that replaces the cell under the caret, and moves on as the program's cursor would.

/** @import { EditorState } from "@codemirror/state" */
/** @import { Caret, GridCommand } from "./caret.js" */

import { context } from "../context.js";
import { rowAt } from "../places.js";
import { atCaret, caretField, inTurn, revert, withCaret } from "./caret.js";
import { clearSelection } from "./rectangles.js";
import { DIRECTIONS, Sheet } from "./sheet.js";
import { openQuote, quoteAfter } from "./strings.js";

/**
 * Types the text. Any text that an input method has inserted is first taken out and typed again.
 * @param {string} text
 * @returns {GridCommand}
 */
export function type(text) {
  return (state) => {
    const { composing, ...caret } = /** @type {Caret} */ (state.field(caretField) ?? {});
    let composed = "";
    composing?.iterChangedRanges((from, to) => {
      composed += state.sliceDoc(from, to);
    });
    const keys = [...(composed + text)].map((key) => (key === "\n" ? newRow : typeOne(key)));
    return inTurn(
      composing ? revert({ caret, undo: composing }) : () => null,
      keys.length > 0 ? dropSelection : () => null,
      ...keys,
    )(state);
  };
}

/** @type {GridCommand} */
function dropSelection(state) {
  const caret = state.field(caretField);
  if (!caret) return state.replaceSelection("");
  return caret.anchor ? clearSelection(state) : null;
}

/**
 * @param {string} character
 * @returns {GridCommand}
 */
function typeOne(character) {
  return (state) => {
    const caret = state.field(caretField);
    if (!caret) return state.replaceSelection(character);
    const sheet = new Sheet(state);
    sheet.splice(caret, 1, character);
    if (sheet.layout.isText(caret.line)) {
      // The row has turned out to be a magic.
      return withCaret(state, { ...caret, column: caret.column + 1 }, sheet.changes);
    }
    const { dialect } = state.facet(context);
    const quote = quoteAfter(state, caret.quote ?? openQuote(state, caret), character);
    const turn = quote ? undefined : dialect?.commands[character]?.turns[caret.heading];
    const { step = caret.heading, heading = caret.heading } = turn ?? {};
    const place = sheet.advance(caret, DIRECTIONS[step]);
    const typed = { caret, undo: sheet.changes.invert(state.doc) };
    return withCaret(state, { ...place, heading, quote, typed }, sheet.changes);
  };
}

/**
 * To the start of the next row, heading right.
 * @type {GridCommand}
 */
export function newRow(state) {
  const caret = state.field(caretField);
  if (!caret) return state.replaceSelection("\n");
  const sheet = new Sheet(state);
  const { line } = sheet.advance(caret, DIRECTIONS.down);
  const typed = { caret, undo: sheet.changes.invert(state.doc) };
  return withCaret(state, { line, column: 0, heading: "right", typed }, sheet.changes);
}

/** Takes back the latest key. With none to take back, it steps backward and blanks that cell. */
export const retrace = atCaret((state, caret) => {
  if (caret.anchor) return clearSelection(state);
  if (caret.typed) return revert(caret.typed)(state);
  const sheet = new Sheet(state);
  const [down, right] = DIRECTIONS[caret.heading];
  const place = sheet.next(caret, [-down, -right]);
  if (place.line === caret.line && place.column === caret.column)
    return leaveEmptyLine(state, caret);
  sheet.clear(place, 1);
  return withCaret(state, { ...place, heading: caret.heading }, sheet.changes);
});

/**
 * At an edge Backspace does nothing, except that it deletes an empty line, as it would in text.
 * @param {EditorState} state
 * @param {Caret} caret
 */
function leaveEmptyLine(state, caret) {
  const { doc } = state;
  const { line, heading } = caret;
  if (line === 1 || rowAt(doc, line).length > 0) return withCaret(state, caret);
  const lineBreak = line > doc.lines ? [] : { from: doc.line(line - 1).to, to: doc.line(line).to };
  const place = { line: line - 1, column: rowAt(doc, line - 1).length };
  return withCaret(state, { ...place, heading }, state.changes(lineBreak));
}
