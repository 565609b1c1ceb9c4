// Whether the caret is in a string, where an arrow is text and does not steer.

/** @import { EditorState } from "@codemirror/state" */
/** @import { Caret } from "./caret.js" */

import { context, layoutOf } from "../context.js";
import { positionOf, rowAt } from "../places.js";
import { roleAt, rolesField } from "../preview.js";
import { DIRECTIONS } from "./sheet.js";

/**
 * The quote that is open after this character, or "" if no string is open.
 * @param {EditorState} state
 * @param {string} open the quote that was open before it
 * @param {string} character
 */
export function quoteAfter(state, open, character) {
  if (open) return character === open ? "" : open;
  return state.facet(context).dialect?.quotes?.includes(character) ? character : "";
}

/**
 * The quote that is open at a caret that was moved there, and not typed there. The cells behind the
 * caret are read in order, and the preview's run overrules them wherever it went.
 * @param {EditorState} state
 * @param {Caret} caret
 */
export function openQuote(state, caret) {
  if (!state.facet(context).dialect?.quotes) return "";
  const isVertical = DIRECTIONS[caret.heading][0] !== 0;
  let open = "";
  for (const { character, position } of cellsBehind(state, caret)) {
    const role = roleAt(state.field(rolesField), position);
    // A quote in this column that never ran most likely belongs to a string along its own row.
    if (isVertical && (!role || role === "unused")) continue;
    open = quoteAfter(state, role === "command" && character !== open ? "" : open, character);
  }
  return open;
}

/**
 * The cells from the edge of the text up to the caret, along its heading.
 * @param {EditorState} state
 * @param {Caret} caret
 */
function cellsBehind(state, { line, column, heading }) {
  const [{ doc }, [down, right]] = [state, DIRECTIONS[heading]];
  const cells = [];
  if (right) {
    let position = positionOf(doc, { line, column: 0 });
    for (const [index, character] of [...rowAt(doc, line)].entries()) {
      if ((column - index) * right > 0) cells.push({ character, position });
      position += character.length;
    }
  } else {
    for (let row = layoutOf(state).top; row <= doc.lines; row++) {
      const character = (line - row) * down > 0 && rowAt(doc, row)[column];
      if (character) cells.push({ character, position: positionOf(doc, { line: row, column }) });
    }
  }
  return down + right > 0 ? cells : cells.reverse();
}
