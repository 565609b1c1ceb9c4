// Carries the caret through a change that grid mode did not make, such as a partner's edit.
//
// CodeMirror maps positions in a text, but the caret may stand in empty space, and overwriting its
// cell must not move it. So the caret follows its character if that survives, and else keeps its
// column and follows its line.

/** @import { ChangeSet, Text } from "@codemirror/state" */
/** @import { Place } from "../protocol" */
/** @import { Caret, Earlier } from "./caret.js" */

import { placeOf, positionOf, rowAt } from "../places.js";

/** Backspace can retrace this many of the keys that came before a partner's edit. */
const MOST_KEYS = 100;

/**
 * @param {Caret} caret
 * @param {ChangeSet} changes
 * @param {Text} doc the text before the changes
 * @returns {Caret}
 */
export function mapCaret(caret, changes, doc, keys = MOST_KEYS) {
  const { anchor, typed, lifted, composing } = caret;
  return {
    ...caret,
    ...mapPlace(caret, changes, doc),
    anchor: anchor && mapPlace(anchor, changes, doc),
    typed: typed && keys > 0 ? mapEarlier(typed, changes, doc, keys - 1) : undefined,
    lifted: lifted && mapEarlier(lifted, changes, doc, 0),
    composing: composing?.map(changes),
  };
}

/**
 * Forgets the earlier state if going back to it would disturb a line that the changes have edited.
 * @param {Earlier} earlier
 * @param {ChangeSet} changes
 * @param {Text} doc
 * @param {number} keys
 * @returns {Earlier | undefined}
 */
function mapEarlier({ caret, undo }, changes, doc, keys) {
  let conflicts = false;
  undo.iterChangedRanges((from, to) => {
    // Taking back a new row removes the line break before it, and leaves the line above alone.
    const first = from < to && doc.sliceString(from, from + 1) === "\n" ? from + 1 : from;
    conflicts ||= Boolean(changes.touchesRange(doc.lineAt(first).from, doc.lineAt(to).to));
  });
  if (conflicts) return undefined;
  return {
    caret: mapCaret(caret, changes.map(undo, true), undo.apply(doc), keys),
    undo: undo.map(changes),
  };
}

/**
 * @param {Place} place
 * @param {ChangeSet} changes
 * @param {Text} doc
 * @returns {Place}
 */
function mapPlace({ line, column }, changes, doc) {
  const after = changes.apply(doc);
  const position = positionOf(doc, { line, column });
  const ownLine = doc.line(Math.min(line, doc.lines));
  let [survives, newLine] = [column < rowAt(doc, line).length, ownLine.number];
  changes.iterChangedRanges((fromA, toA, _, toB) => {
    if (fromA <= position && position < toA) survives = false;
    const lastChanged = after.lineAt(toB).number;
    // An insertion at the very start of the line counts as above it, unless the line is empty.
    if (toA < ownLine.from || (toA === ownLine.from && (ownLine.length > 0 || fromA < toA))) {
      newLine = lastChanged + ownLine.number - doc.lineAt(toA).number;
    } else if (fromA < ownLine.from) {
      newLine = Math.min(newLine, lastChanged);
    }
  });
  if (survives) return placeOf(after, changes.mapPos(position, 1));
  return { line: newLine + line - ownLine.number, column };
}
