// A cell's text seen as an endless grid, which gathers edits into one set of changes.
//
// It adds only the padding that an edit needs, since padding can change a program.

/** @import { EditorState } from "@codemirror/state" */
/** @import { Heading, Pair, Place } from "../protocol" */

import { context, layoutOf } from "../context.js";
import { positionOf, rowAt } from "../places.js";

const { ChangeSet } = esokernelHost["@codemirror/state"];

/** @type {Record<Heading, Pair>} */
export const DIRECTIONS = { right: [0, 1], down: [1, 0], left: [0, -1], up: [-1, 0] };

export class Sheet {
  /** @param {EditorState} state */
  constructor(state) {
    this.doc = state.doc;
    this.changes = state.changes();
    this.state = state;
    this.padding = state.facet(context).dialect?.padding ?? " ";
    // A dialect that pads with another character, such as a dot, needs one in an empty row too.
    this.emptyRow = this.padding.trim();
  }

  get layout() {
    return layoutOf(this.state, this.doc);
  }

  /**
   * As `next`, but a marker that ends the cell is pushed down. A teacher's solution must stay
   * above it, or nbgrader would hand it out.
   * @param {Place} place
   * @param {Pair} direction
   */
  advance(place, direction) {
    const next = this.next(place, direction);
    if (next.line <= place.line + 1) return next;
    const marker = this.doc.line(next.line - 1);
    if (this.doc.sliceString(marker.to).trim()) return next;
    this.replace(marker.from, marker.from, "\n");
    return { ...next, line: marker.number };
  }

  /**
   * The next cell that way. It stops below the magics, and at the left edge.
   * @param {Place} place
   * @param {Pair} direction
   * @returns {Place}
   */
  next(place, [down, right]) {
    let line = place.line + down;
    while (down && line >= 1 && this.layout.isText(line)) line += down;
    if (down < 0 && line < this.layout.top) line = place.line;
    return { line, column: Math.max(place.column + right, 0) };
  }

  /**
   * The lines of this box that are rows of the grid, and not magics or markers.
   * @param {{ line: number, height: number }} box
   */
  rowsIn({ line, height }) {
    const lines = Array.from({ length: height }, (_, index) => line + index);
    const { isText } = this.layout;
    return lines.filter((each) => !isText(each));
  }

  /**
   * @param {Place} place
   * @param {number} width
   */
  read({ line, column }, width) {
    const from = positionOf(this.doc, { line, column });
    return this.doc.sliceString(from, positionOf(this.doc, { line, column: column + width }));
  }

  /**
   * Replaces `width` cells with the text, adding lines and padding to reach the place.
   * @param {Place} place
   * @param {number} width
   * @param {string} text
   */
  splice({ line, column }, width, text) {
    if (text) this.growTo(line, this.emptyRow);
    const gap = text ? Math.max(column - rowAt(this.doc, line).length, 0) : 0;
    const from = positionOf(this.doc, { line, column });
    const to = positionOf(this.doc, { line, column: column + width });
    this.replace(from, to, this.padding.repeat(gap) + text);
  }

  /**
   * Adds lines until this one exists.
   * @param {number} line
   * @param {string} filler the text of the other new lines
   */
  growTo(line, filler) {
    const { length, lines } = this.doc;
    if (line > lines) this.replace(length, length, `${`\n${filler}`.repeat(line - lines - 1)}\n`);
  }

  /**
   * Blanks `width` cells. Cells at the end of a row are deleted, and so are the spaces before them.
   * @param {Place} place
   * @param {number} width
   */
  clear({ line, column }, width) {
    const { length } = rowAt(this.doc, line);
    if (column + width < length) {
      this.splice({ line, column }, width, this.padding.repeat(width));
    } else if (column < length) {
      const { from, to } = this.doc.line(line);
      const kept = this.read({ line, column: 0 }, column).trimEnd();
      this.replace(from + kept.length, to, kept ? "" : this.emptyRow);
    }
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {string} insert
   */
  replace(from, to, insert) {
    const change = ChangeSet.of({ from, to, insert }, this.doc.length);
    this.changes = this.changes.compose(change);
    this.doc = change.apply(this.doc);
  }
}
