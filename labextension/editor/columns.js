// Keeps every cell one character wide, and places drawings on those cells.

/** @import { EditorView as View, LayerMarker } from "@codemirror/view" */
/** @import { Place } from "./protocol" */

import { layoutOf } from "./context.js";
import { visibleMarks } from "./marks.js";

const { EditorState, Prec } = esokernelHost["@codemirror/state"];
const { EditorView } = esokernelHost["@codemirror/view"];

const NOT_ASCII = /[^\0-~]/gu;
const WIDE =
  /[\p{Emoji_Presentation}\u2e80-\ua4cf\uac00-\ud7af\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]/u;

const CANVAS = document.createElement("canvas");

export const evenColumns = [
  EditorView.editorAttributes.of({ class: "esoedit" }),
  Prec.highest(EditorState.tabSize.of(1)),
  visibleMarks(
    function* (state, from, to) {
      if (layoutOf(state).isText(state.doc.lineAt(from).number)) return;
      for (const { 0: character, index } of state.sliceDoc(from, to).matchAll(NOT_ASCII)) {
        const style = WIDE.test(character) ? "esoedit-cell esoedit-wide" : "esoedit-cell";
        yield { from: from + index, to: from + index + character.length, style };
      }
    },
    { join: false },
  ),
];

/**
 * Measures the top left cell, relative to the scrolling part of the editor. CodeMirror's own
 * measurements can lag behind a change of font size.
 * @param {View} view
 */
function firstCell({ contentDOM, documentPadding }) {
  const line = contentDOM.querySelector(".cm-line") ?? contentDOM;
  const { paddingLeft, fontSize, fontFamily } = getComputedStyle(line);
  const ruler = /** @type {CanvasRenderingContext2D} */ (CANVAS.getContext("2d"));
  ruler.font = `${fontSize} ${fontFamily}`;
  const left = contentDOM.offsetLeft + Number.parseFloat(paddingLeft);
  const { height } = line.getBoundingClientRect();
  return { left, top: documentPadding.top, width: ruler.measureText("0").width, height };
}

/**
 * The cell under the pointer, or the nearest if that is above or to the left of the text.
 * @param {View} view
 * @param {MouseEvent} event
 * @returns {Place}
 */
export function placeUnder(view, { clientX, clientY }) {
  const { left, width, height } = firstCell(view);
  const x =
    clientX - view.scrollDOM.getBoundingClientRect().left + view.scrollDOM.scrollLeft - left;
  const y = clientY - view.documentTop;
  return {
    line: Math.max(Math.floor(y / height), 0) + 1,
    column: Math.max(Math.floor(x / width), 0),
  };
}

/**
 * An element that covers a rectangle of cells, in one of CodeMirror's layers.
 * @implements {LayerMarker}
 */
export class Overlay {
  /**
   * @param {View} view
   * @param {Place & { width?: number, height?: number }} cells
   * @param {unknown} subject the element is made again only when this changes
   * @param {() => HTMLElement} make
   */
  constructor(view, { line, column, width = 1, height = 1 }, subject, make) {
    const { left, top, height: lineHeight } = firstCell(view);
    this.box = `left: calc(${left}px + ${column}ch); width: ${width}ch;
      top: ${top + (line - 1) * lineHeight}px; height: ${height * lineHeight}px`;
    this.subject = subject;
    this.make = make;
  }

  /**
   * An empty element of a CSS class.
   * @param {View} view
   * @param {Place & { width?: number, height?: number }} cells
   * @param {string} className
   */
  static styled(view, cells, className) {
    const make = () => Object.assign(document.createElement("div"), { className });
    return new Overlay(view, cells, className, make);
  }

  /** @param {Overlay} other */
  eq(other) {
    return other.box === this.box && other.subject === this.subject;
  }

  draw() {
    const element = this.make();
    element.style.cssText = this.box;
    return element;
  }
}
