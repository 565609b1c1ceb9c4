// Grid mode's keys, text input and clipboard.

/** @import { EditorView as View, KeyBinding } from "@codemirror/view" */
/** @import { Heading } from "../protocol" */
/** @import { GridCommand } from "./caret.js" */

import { isCompleting } from "../keys.js";
import { atCaret, caretField } from "./caret.js";
import { history, perform } from "./history.js";
import { extend, head, step, toRowEnd, toRowStart } from "./moving.js";
import * as rectangles from "./rectangles.js";
import { DIRECTIONS } from "./sheet.js";
import { newRow, retrace, type } from "./typing.js";

const { Prec } = esokernelHost["@codemirror/state"];
const { EditorView, keymap } = esokernelHost["@codemirror/view"];

/** @type {[key: string, Heading, GridCommand][]} */
const ARROWS = [
  ["ArrowRight", "right", rectangles.insertColumn],
  ["ArrowLeft", "left", rectangles.deleteColumn],
  ["ArrowDown", "down", rectangles.insertRow],
  ["ArrowUp", "up", rectangles.deleteRow],
];

const keys = keymap.of([
  ...ARROWS.flatMap(([key, way, reshape]) => [
    bind(key, step(way)),
    bind(`Shift-${key}`, extend(way)),
    bind(
      `Alt-${key}`,
      atCaret((state, { anchor }) =>
        (anchor ? rectangles.moveSelection(DIRECTIONS[way]) : head(way))(state),
      ),
    ),
    bind(`Shift-Alt-${key}`, reshape),
  ]),
  bind("Home", toRowStart),
  bind("End", toRowEnd),
  bind("Enter", atCaret(newRow)),
  bind("Backspace", retrace),
  bind("Shift-Backspace", retrace),
  bind("Delete", rectangles.clearSelection),
]);

/**
 * @param {string} key
 * @param {GridCommand} command
 * @returns {KeyBinding}
 */
function bind(key, command) {
  return { key, run: (view) => !isCompleting(view) && perform(view, command) };
}

// A change of the text would cut a composition short (a dead key's, say). So that goes into the
// row as usual, and only when it has ended is it taken out and typed into the grid.
const input = [
  EditorView.inputHandler.of((view, _from, _to, text, usual) => {
    if (!text || usual().isUserEvent("input.type.compose")) return false;
    const isMagic = !view.state.field(caretField) && view.state.selection.main.empty;
    return !isMagic && perform(view, type(text));
  }),
  EditorView.domEventObservers({
    compositionstart(_, view) {
      finishComposing(view);
      view.plugin(history)?.begin();
    },
    // Some browsers change the text after this event.
    compositionend: (_, view) =>
      void setTimeout(() => view.compositionStarted || finishComposing(view)),
    keydown: (event, view) =>
      void (event.isComposing || view.compositionStarted || finishComposing(view)),
  }),
];

/** @param {View} view */
function finishComposing(view) {
  if (view.state.field(caretField, false)?.composing) perform(view, type(""));
  view.plugin(history)?.end();
}

/**
 * @param {ClipboardEvent} event
 * @param {View} view
 */
function copy({ clipboardData }, { state }) {
  const caret = state.field(caretField);
  if (caret) clipboardData?.setData("text/plain", rectangles.selectedRows(state, caret).join("\n"));
  return Boolean(caret);
}

const clipboard = EditorView.domEventHandlers({
  copy,
  cut: (event, view) => copy(event, view) && perform(view, rectangles.clearSelection),
  paste(event, view) {
    const text = event.clipboardData?.getData("text/plain");
    return Boolean(text && perform(view, rectangles.paste(text)));
  },
});

export const keyboard = Prec.highest([keys, input, clipboard]);
