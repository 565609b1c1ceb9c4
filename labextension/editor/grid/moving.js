// Moves of the caret that change no text.

/** @import { Heading, Place } from "../protocol" */
/** @import { GridCommand } from "./caret.js" */

import { layoutOf } from "../context.js";
import { rowAt } from "../places.js";
import { previewField } from "../preview.js";
import { atCaret, caretField, withCaret } from "./caret.js";
import { DIRECTIONS } from "./sheet.js";

/**
 * An arrow key. It never moves to another notebook cell, which the next key would then overwrite.
 * @param {Heading} way
 * @returns {GridCommand}
 */
export function step(way) {
  const [down, right] = DIRECTIONS[way];
  return (state) => {
    const caret = state.field(caretField);
    if (!caret) return way === "down" ? leaveText(state) : null;
    const place = {
      line: Math.max(caret.line + down, 1),
      column: Math.max(caret.column + right, 0),
    };
    return withCaret(state, { ...place, heading: caret.heading });
  };
}

/**
 * Down from a magic to the start of the row below, even if there is none yet.
 * @type {GridCommand}
 */
function leaveText(state) {
  const { head, empty } = state.selection.main;
  const line = state.doc.lineAt(head).number + 1;
  if (!empty || layoutOf(state).isText(line)) return null;
  return withCaret(state, { line, column: 0, heading: "right" });
}

/** @param {Heading} way */
export function extend(way) {
  const [down, right] = DIRECTIONS[way];
  return atCaret((state, { line, column }) =>
    selectTo({ line: line + down, column: column + right })(state),
  );
}

/**
 * Moves one corner of the selection, as far as the grid goes.
 * @param {Place} place
 */
export function selectTo(place) {
  return atCaret((state, caret) => {
    const { anchor = { line: caret.line, column: caret.column }, heading } = caret;
    const layout = layoutOf(state);
    let line = Math.max(place.line, layout.top);
    while (layout.isText(line)) line += line < caret.line ? -1 : 1;
    const column = Math.max(place.column, 0);
    const single = line === anchor.line && column === anchor.column;
    return withCaret(state, { line, column, heading, anchor: single ? undefined : anchor });
  });
}

/**
 * A click. On the path, the caret takes the heading with which the run arrived; elsewhere, right.
 * @param {Place} place
 * @returns {GridCommand}
 */
export function jumpTo(place) {
  return (state) => {
    const { path = [], entries = [] } = state.field(previewField) ?? {};
    const arrivals = [...path.map(([, way, to]) => [to, way]), ...entries].map(String);
    const headings = /** @type {Heading[]} */ (Object.keys(DIRECTIONS));
    const heading = headings.find((each) =>
      arrivals.includes(`${place.line},${place.column},${DIRECTIONS[each]}`),
    );
    return withCaret(state, { ...place, heading: heading ?? "right" });
  };
}

export const toRowStart = atCaret((state, { line, heading }) =>
  withCaret(state, { line, column: 0, heading }),
);

export const toRowEnd = atCaret((state, { line, heading }) =>
  withCaret(state, { line, column: rowAt(state.doc, line).length, heading }),
);

/** @param {Heading} heading */
export function head(heading) {
  return atCaret((state, { line, column, typed }) =>
    withCaret(state, { line, column, heading, typed }),
  );
}
