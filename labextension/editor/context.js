// What an editor's extensions know of the notebook around them.

/** @import { EditorState, Facet as FacetType, Text } from "@codemirror/state" */
/** @import { Catalogue } from "./catalogue.js" */
/** @import { Dialect } from "./protocol" */

const { Facet } = esokernelHost["@codemirror/state"];

/**
 * @typedef {object} Context
 * @property {Catalogue | null} catalogue null until a kernel has answered
 * @property {Dialect | null} dialect
 * @property {boolean} active it is the cell being edited
 */

/** @type {FacetType<Context, Context>} */
export const context = Facet.define({ combine: (values) => values[0] });

const UNFINISHED_MAGIC = /^%%?[a-z]{0,2}$/;

/**
 * Which of a cell's lines are text (magics, comments and markers), and which are rows of the grid.
 * @param {EditorState} state
 * @param {Text} doc the text, if it has been edited since
 */
export function layoutOf(state, doc = state.doc) {
  const { catalogue } = state.facet(context);
  /** @param {string} text */
  const isPreamble = (text) => UNFINISHED_MAGIC.test(text) || Boolean(catalogue?.isPreamble(text));
  let [top, firstRow] = [1, 1];
  for (const text of doc.iterLines()) {
    if (isPreamble(text)) top = firstRow + 1;
    else if (text.trim()) break;
    firstRow++;
  }
  return {
    /** The first line below the magics. */
    top,
    /** The program's first row. Blank lines above it are no part of the program. */
    firstRow,
    /** @param {number} line */
    isText(line) {
      if (line > doc.lines) return false;
      const { text } = doc.line(line);
      return line < firstRow ? isPreamble(text) : Boolean(catalogue?.marker.test(text));
    },
  };
}
