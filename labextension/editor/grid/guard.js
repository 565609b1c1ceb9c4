// Keeps CodeMirror's own editing commands from shifting a row of the grid.
//
// Indenting, deleting a word and the like have many keys, which differ by platform and can be
// rebound. So the edits are caught here, and not the keys.

/** @import { GridCommand } from "./caret.js" */

import { caretField } from "./caret.js";
import { clearSelection, deleteRow } from "./rectangles.js";
import { retrace } from "./typing.js";

const { EditorState, Transaction } = esokernelHost["@codemirror/state"];

/** @type {Record<string, GridCommand | undefined>} by CodeMirror's name for the edit */
const INSTEAD = {
  "delete.backward": retrace,
  "delete.forward": clearSelection,
  "delete.selection": clearSelection,
  "delete.line": deleteRow,
};

export const keepRowsAligned = EditorState.transactionFilter.of((transaction) => {
  const { startState, docChanged } = transaction;
  // A partner's edit, an undo and a replacement from the search box are no user events.
  const event = transaction.annotation(Transaction.userEvent);
  if (!docChanged || !event || !startState.field(caretField, false)) return transaction;
  if (event === "input.grid" || transaction.isUserEvent("input.type")) return transaction;
  return { ...INSTEAD[event]?.(startState), userEvent: "input.grid" };
});
