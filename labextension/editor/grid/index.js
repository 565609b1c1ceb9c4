// Grid mode: its caret, what moves it, and how it is drawn.

/** @import { UndoManager } from "./history.js" */

import { Overlay } from "../columns.js";
import { context } from "../context.js";
import { boxOf, caretField } from "./caret.js";
import { keepRowsAligned } from "./guard.js";
import { history, undoManager } from "./history.js";
import { keyboard } from "./keyboard.js";
import { mouse } from "./mouse.js";

const { EditorView, layer } = esokernelHost["@codemirror/view"];

const drawCaret = layer({
  above: true,
  class: "esoedit-carets",
  update: ({ startState, state }) =>
    startState.field(caretField, false) !== state.field(caretField),
  markers(view) {
    // CodeMirror may still ask just after grid mode has been turned off.
    const caret = view.state.field(caretField, false);
    if (!caret) return [];
    const cursor = Overlay.styled(view, caret, `esoedit-caret esoedit-heads-${caret.heading}`);
    return caret.anchor
      ? [Overlay.styled(view, boxOf(caret), "esoedit-rectangle"), cursor]
      : [cursor];
  },
});

// CodeMirror would scroll to its own cursor, which may be far from the caret.
const followCaret = EditorView.updateListener.of(({ transactions, view }) => {
  if (!transactions.some((each) => each.isUserEvent("input.grid"))) return;
  requestAnimationFrame(() => {
    view.dom
      .querySelector(".esoedit-caret")
      ?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
});

/** There is always an empty row to click on, and room for the caret. */
const makeRoom = EditorView.editorAttributes.compute([caretField, context, "doc"], (state) => {
  const caret = state.field(caretField);
  const lowest =
    caret && state.facet(context).active ? Math.max(caret.line, caret.anchor?.line ?? 0) : 0;
  const style = `--esoedit-spare-rows: ${Math.max(lowest - state.doc.lines, 1)}`;
  return { class: caret ? "esoedit-grid esoedit-has-caret" : "esoedit-grid", style };
});

/** @param {() => UndoManager | null} findUndoManager */
export function gridMode(findUndoManager) {
  return [
    caretField,
    history,
    undoManager.of(findUndoManager),
    keyboard,
    keepRowsAligned,
    mouse,
    drawCaret,
    followCaret,
    makeRoom,
  ];
}
