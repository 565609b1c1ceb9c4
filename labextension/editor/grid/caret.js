// The grid's cursor. Unlike CodeMirror's it has a heading, and can stand where there is no text.
//
// CodeMirror's own cursor is kept at the nearest position, and whatever else moves that (a search,
// say) moves the caret too. Among the magics there is no caret, and keys edit text as usual.

/** @import { ChangeSet, EditorState, StateEffectType, Transaction, TransactionSpec } from "@codemirror/state" */
/** @import { Heading, Place } from "../protocol" */

import { layoutOf } from "../context.js";
import { placeOf, positionOf } from "../places.js";
import { mapCaret } from "./mapping.js";

const { StateEffect, StateField } = esokernelHost["@codemirror/state"];

/**
 * @typedef {object} Caret
 * @property {number} line
 * @property {number} column
 * @property {Heading} heading
 * @property {Place} [anchor] the opposite corner of the selection
 * @property {string} [quote] the quote that typing has left open, or "". Unknown after a move
 * @property {Earlier} [typed] the state before the latest key, which Backspace returns to
 * @property {Earlier} [lifted] the state before the selection began to move. Each move starts from
 *   there, so the cells that the selection passed over come back
 * @property {ChangeSet} [composing] takes back the text that an input method is working on
 */
/** @typedef {{ caret: Caret, undo: ChangeSet }} Earlier */
/** @typedef {(state: EditorState) => TransactionSpec | null} GridCommand null leaves the key to others */

/** @type {StateEffectType<Caret>} */
export const setCaret = StateEffect.define();

export const caretField = StateField.define({
  create: (state) => fromSelection(state, "right"),
  /** @returns {Caret | null} */
  update(caret, transaction) {
    const { state, docChanged, selection } = transaction;
    const set = transaction.effects.findLast((effect) => effect.is(setCaret))?.value;
    if (set) return layoutOf(state).isText(set.line) ? null : set;
    if (caret && transaction.isUserEvent("input.type.compose")) return composed(caret, transaction);
    if (caret && docChanged && !selection) {
      const mapped = mapCaret(caret, transaction.changes, transaction.startState.doc);
      if (!layoutOf(state).isText(mapped.line)) return mapped;
    }
    if (docChanged || (selection && !caret?.composing)) {
      return fromSelection(state, caret?.heading ?? "right");
    }
    return caret;
  },
});

/**
 * The caret for CodeMirror's selection. A selection of several lines has none, and stays text.
 * @param {EditorState} state
 * @param {Heading} heading
 * @returns {Caret | null}
 */
function fromSelection(state, heading) {
  const { main, ranges } = state.selection;
  const [start, end] = [placeOf(state.doc, main.from), placeOf(state.doc, main.to)];
  if (ranges.length > 1 || start.line !== end.line || layoutOf(state).isText(end.line)) return null;
  return main.empty
    ? { ...end, heading }
    : { ...end, column: end.column - 1, heading, anchor: start };
}

/**
 * @param {Caret} caret
 * @param {Transaction} transaction
 */
function composed(caret, { changes, startState }) {
  const undo = changes.invert(startState.doc);
  return { ...caret, composing: caret.composing ? undo.compose(caret.composing) : undo };
}

/**
 * Makes these changes, if any, and puts the caret here.
 * @param {EditorState} state
 * @param {Caret} caret
 * @param {ChangeSet} changes
 * @returns {TransactionSpec}
 */
export function withCaret(state, caret, changes = state.changes()) {
  const anchor = positionOf(changes.apply(state.doc), caret);
  return { changes, selection: { anchor }, effects: setCaret.of(caret) };
}

/**
 * @param {(state: EditorState, caret: Caret) => TransactionSpec | null} command
 * @returns {GridCommand} one that does nothing where there is no caret
 */
export function atCaret(command) {
  return (state) => {
    const caret = state.field(caretField);
    return caret && command(state, caret);
  };
}

/**
 * Goes back to an earlier text and caret.
 * @param {Earlier} earlier
 * @returns {GridCommand}
 */
export function revert({ caret, undo }) {
  return (state) => withCaret(state, caret, undo);
}

/**
 * Several commands as one edit, each seeing what the one before has done.
 * @param {GridCommand[]} commands
 * @returns {(state: EditorState) => TransactionSpec}
 */
export function inTurn(...commands) {
  return (state) => {
    let changes = state.changes();
    for (const command of commands) {
      const transaction = state.update(command(state) ?? {});
      changes = changes.compose(transaction.changes);
      state = transaction.state;
    }
    const caret = state.field(caretField);
    return { changes, selection: state.selection, effects: caret ? setCaret.of(caret) : [] };
  };
}

/**
 * The selected rectangle, or else the caret's cell.
 * @param {Caret} caret
 */
export function boxOf(caret) {
  const { anchor = caret } = caret;
  return {
    line: Math.min(caret.line, anchor.line),
    column: Math.min(caret.column, anchor.column),
    height: Math.abs(caret.line - anchor.line) + 1,
    width: Math.abs(caret.column - anchor.column) + 1,
  };
}
