// What an editor's extensions know of the notebook around them.

/** @import { EditorState, Facet as FacetType, StateField as Field, Text } from "@codemirror/state" */
/** @import { Catalogue } from "./catalogue.js" */
/** @import { Dialect } from "./protocol" */

const { Facet, StateField } = esokernelHost["@codemirror/state"];

/**
 * @typedef {object} Context
 * @property {Catalogue | null} catalogue null until a kernel has answered
 * @property {Dialect | null} dialect
 * @property {boolean} active whether it is the cell being edited
 * @property {string} warning that a named program has changed since it ran, or else empty
 */

/** @type {FacetType<Context, Context>} */
export const context = Facet.define({ combine: (values) => values[0] });

const UNFINISHED_MAGIC = /^%%?[a-z]{0,2}$/;

/**
 * The number of the line with the cursor, if that line was a magic when the cursor came there. It
 * stays text while it is corrected, though `%lnag eso2d` passes through `%l eso2d`, a row.
 * @type {Field<number | null>}
 */
export const magicBeingEdited = StateField.define({
  create: () => /** @type {number | null} */ (null),
  update(line, { startState, changes, docChanged, newDoc, newSelection }) {
    const now = newDoc.lineAt(newSelection.main.head);
    if (!docChanged) return now.number === line ? line : null;
    const before = startState.doc.lineAt(startState.selection.main.head);
    const [from, to] = [changes.mapPos(before.from, 1), changes.mapPos(before.to, -1)];
    const isSameLine = from < to && from >= now.from && from <= now.to;
    // A lone `%` may be the start of a row.
    const wasMagic = line !== null || !UNFINISHED_MAGIC.test(before.text);
    return isSameLine && wasMagic && before.number < layoutOf(startState).top ? now.number : null;
  },
});

/**
 * Which of a cell's lines are text (magics, comments and markers), and which are rows of the grid.
 * @param {EditorState} state
 * @param {Text} doc the text, if it has been edited since `state`
 */
export function layoutOf(state, doc = state.doc) {
  const { catalogue } = state.facet(context);
  const edited = doc === state.doc && state.field(magicBeingEdited, false);
  /**
   * @param {string} text
   * @param {number} line
   */
  const isPreamble = (text, line) =>
    line === edited ||
    UNFINISHED_MAGIC.test(text) ||
    Boolean(catalogue?.isPreamble(text) || catalogue?.mistypedMagic.test(text));
  let [top, firstRow] = [1, 1];
  for (const text of doc.iterLines()) {
    if (isPreamble(text, firstRow)) top = firstRow + 1;
    else if (text.trim()) break;
    firstRow++;
  }
  return {
    /** The first line below the magics. */
    top,
    /** @param {number} line */
    isText(line) {
      if (line > doc.lines) return false;
      const { text } = doc.line(line);
      return line < firstRow ? isPreamble(text, line) : Boolean(catalogue?.marker.test(text));
    },
  };
}
