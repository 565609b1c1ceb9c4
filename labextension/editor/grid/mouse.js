// Clicks that reach empty space, and drags that select a rectangle or move one.

/** @import { EditorView as View } from "@codemirror/view" */
/** @import { Place } from "../protocol" */

import { placeUnder } from "../columns.js";
import { layoutOf } from "../context.js";
import { boxOf, caretField } from "./caret.js";
import { history, perform } from "./history.js";
import { jumpTo, selectTo } from "./moving.js";
import { moveSelection } from "./rectangles.js";

const { Prec } = esokernelHost["@codemirror/state"];
const { EditorView, ViewPlugin } = esokernelHost["@codemirror/view"];

export const mouse = Prec.highest([
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const place = placeUnder(view, event);
      if (event.button !== 0 || layoutOf(view.state).isText(place.line)) return false;
      const extended = event.shiftKey && perform(view, selectTo(place));
      const grabs = !extended && isSelected(view, place);
      if (!extended && !grabs) perform(view, jumpTo(place));
      view.focus();
      drag(view, place, grabs);
      return true;
    },
  }),
  // CodeMirror's handlers miss a right click, because the notebook has prevented its default.
  ViewPlugin.define((view) => {
    /** @param {MouseEvent} event */
    function aim(event) {
      const place = placeUnder(view, event);
      if (event.button === 2 && !isSelected(view, place)) perform(view, jumpTo(place));
    }
    view.contentDOM.addEventListener("contextmenu", aim);
    return { destroy: () => view.contentDOM.removeEventListener("contextmenu", aim) };
  }),
]);

/**
 * @param {View} view
 * @param {Place} start
 * @param {boolean} moves whether the selection moves, or only one corner of it
 */
function drag(view, start, moves) {
  const released = new AbortController();
  const options = { signal: released.signal };
  let last = start;

  /** @param {MouseEvent} event */
  function follow(event) {
    const place = placeUnder(view, event);
    const [down, right] = [place.line - last.line, place.column - last.column];
    if (!down && !right) return;
    last = place;
    perform(view, moves ? moveSelection([down, right]) : selectTo(place), { continues: true });
  }

  function release() {
    released.abort();
    if (moves && last === start) perform(view, jumpTo(start));
    view.plugin(history)?.end();
  }

  document.addEventListener("mousemove", follow, options);
  document.addEventListener("mouseup", release, options);
}

/**
 * @param {View} view
 * @param {Place} place
 */
function isSelected(view, place) {
  const caret = view.state.field(caretField);
  if (!caret?.anchor) return false;
  const { line, column, width, height } = boxOf(caret);
  const [down, right] = [place.line - line, place.column - column];
  return down >= 0 && down < height && right >= 0 && right < width;
}
