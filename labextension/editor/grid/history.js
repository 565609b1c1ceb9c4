// Undo in grid mode. JupyterLab keeps the history, but would lump quick edits together, and knows
// nothing of the caret.

/** @import { Facet as FacetType, Text } from "@codemirror/state" */
/** @import { EditorView, ViewUpdate } from "@codemirror/view" */
/** @import { Caret, GridCommand } from "./caret.js" */

import { caretField, setCaret, withCaret } from "./caret.js";

const { Facet } = esokernelHost["@codemirror/state"];
const { ViewPlugin } = esokernelHost["@codemirror/view"];

const REMEMBERED = 400;

/**
 * @typedef {{ captureTimeout: number, undoing: boolean, redoing: boolean, stopCapturing(): void }}
 *   UndoManager what we use of Yjs's
 */
/** @type {FacetType<() => UndoManager | null, () => UndoManager | null>} */
export const undoManager = Facet.define({ combine: (values) => values[0] });

class GridUndo {
  /** @type {{ doc: Text, caret: Caret | null }[]} */
  #past = [];
  /** @type {(() => void) | null} */
  #close = null;

  /** @param {EditorView} view */
  constructor(view) {
    this.view = view;
  }

  /** All changes from now until `end` are undone together, however long they take. */
  begin() {
    const manager = this.view.state.facet(undoManager)();
    if (this.#close || !manager) return;
    const { captureTimeout } = manager;
    manager.stopCapturing();
    manager.captureTimeout = Number.POSITIVE_INFINITY;
    this.#close = () => {
      manager.captureTimeout = captureTimeout;
      manager.stopCapturing();
    };
  }

  end() {
    this.#close?.();
    this.#close = null;
  }

  /**
   * When undo or redo brings back a text, the caret goes back to where it was with that text.
   * @param {ViewUpdate} update
   */
  update({ docChanged, transactions, startState, state }) {
    if (!docChanged || state.field(caretField)?.composing) return;
    const manager = state.facet(undoManager)();
    if (transactions.some(({ effects }) => effects.some((effect) => effect.is(setCaret)))) {
      const moments = [startState, state].map((each) => ({
        doc: each.doc,
        caret: each.field(caretField),
      }));
      const settled = moments.filter(({ caret }) => !caret?.composing);
      this.#past = [...this.#past, ...settled].slice(-REMEMBERED);
    } else if (manager?.undoing || manager?.redoing) {
      const { caret } = this.#past.findLast(({ doc }) => doc.eq(state.doc)) ?? {};
      // JupyterLab restores its own selection just after this update, so ours must come later.
      queueMicrotask(() => {
        const { view } = this;
        if (caret && view.state.doc === state.doc) view.dispatch(withCaret(view.state, caret));
      });
    }
  }

  destroy() {
    this.end();
  }
}

export const history = ViewPlugin.fromClass(GridUndo);

/**
 * Carries out a command, and says whether it took the key.
 * @param {EditorView} view
 * @param {GridCommand} command
 * @param {{ continues?: boolean }} options `continues` leaves this step of the history open
 */
export function perform(view, command, { continues = false } = {}) {
  const spec = command(view.state);
  if (!spec) return false;
  const transaction = view.state.update(spec, { userEvent: "input.grid" });
  if (transaction.docChanged && view.state.readOnly) return true;
  view.plugin(history)?.begin();
  view.dispatch(transaction);
  if (!continues) view.plugin(history)?.end();
  return true;
}
