// Grid mode's keys, text input and clipboard.

/** @import { EditorView as View } from "@codemirror/view" */

import { EARLY, isCompleting } from "../keys.js";
import { BINDINGS } from "./bindings.js";
import { caretField } from "./caret.js";
import { history, perform } from "./history.js";
import { clearSelection, paste, selectedRows } from "./rectangles.js";
import { type } from "./typing.js";

const { Prec } = esokernelHost["@codemirror/state"];
const { EditorView, keymap, runScopeHandlers } = esokernelHost["@codemirror/view"];

// These run from a keydown handler. JupyterLab's own handler comes before any keymap, and would
// move to another cell on Up or Down at the end of the text.
const keys = [
  keymap.of(
    Object.entries(BINDINGS).map(([key, command]) => ({
      key,
      scope: EARLY,
      run: (view) => perform(view, command),
    })),
  ),
  EditorView.domEventHandlers({
    keydown: (event, view) => !isCompleting(view) && runScopeHandlers(view, event, EARLY),
  }),
];

// Changing the text during a composition (a dead key's, say) would end the composition. So composed
// text is inserted as usual. When it is complete, it is taken out and typed into the grid.
const input = [
  EditorView.inputHandler.of((view, from, to, text) => {
    const caret = view.state.field(caretField);
    const composes = view.compositionStarted || (caret?.composing && from < to);
    const inMagic = !caret && view.state.selection.main.empty;
    return Boolean(text) && !composes && !inMagic && perform(view, type(text));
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
  if (caret) clipboardData?.setData("text/plain", selectedRows(state, caret).join("\n"));
  return Boolean(caret);
}

const clipboard = EditorView.domEventHandlers({
  copy,
  cut: (event, view) => copy(event, view) && perform(view, clearSelection),
  paste(event, view) {
    const text = event.clipboardData?.getData("text/plain");
    return Boolean(text && perform(view, paste(text)));
  },
});

export const keyboard = Prec.highest([keys, input, clipboard]);
