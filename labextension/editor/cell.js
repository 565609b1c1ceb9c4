// One cell's editor: which of our extensions it has, and what it has been told.

/** @import { Extension } from "@codemirror/state" */
/** @import { Cell } from "@jupyterlab/cells" */
/** @import { CodeMirrorEditor } from "@jupyterlab/codemirror" */
/** @import { Context } from "./context.js" */
/** @import { Preview } from "./protocol" */
/** @import { Settings } from "./index.js" */

import { colours } from "./colours.js";
import { evenColumns } from "./columns.js";
import { context } from "./context.js";
import { explainOnHover } from "./explain.js";
import { caretField } from "./grid/caret.js";
import { gridMode } from "./grid/index.js";
import { noLanguage, plainKeys } from "./keys.js";
import { livePath } from "./path.js";
import { previewField, rolesField, setPreview } from "./preview.js";
import { statusLine } from "./status.js";

const { Compartment } = esokernelHost["@codemirror/state"];
const { lineNumbers } = esokernelHost["@codemirror/view"];

const LINE_NUMBERS = lineNumbers();

/** @typedef {Context & { settings: Settings }} Setup */

export class CellEditor {
  /** @type {Setup | null} null while the cell is not one of ours */
  setup = null;
  /** The question to which the editor shows the answer. */
  answered = "";
  #compartment = new Compartment();
  #plainKeys;
  #gridMode;

  /**
   * @param {Cell} cell whose editor exists
   * @param {(command: string) => void} execute
   */
  constructor(cell, execute) {
    const editor = /** @type {CodeMirrorEditor} */ (cell.editor);
    this.view = editor.editor;
    this.#plainKeys = plainKeys(execute);
    this.#gridMode = gridMode(() => Reflect.get(cell.model.sharedModel, "undoManager"));
    editor.injectExtension(this.#compartment.of([]));
  }

  /** @param {Setup | null} setup */
  configure(setup) {
    // For a moment, composed text can be at the end of a magic. It chooses no dialect there.
    if (this.view.state.field(caretField, false)?.composing || isSame(setup, this.setup)) return;
    this.setup = setup;
    if (!setup) this.answered = "";
    this.view.dispatch({
      effects: this.#compartment.reconfigure(setup ? this.#extensions(setup) : []),
    });
  }

  /**
   * @param {string} question
   * @param {Preview | null} preview
   */
  show(question, preview) {
    this.answered = question;
    if (preview || this.view.state.field(previewField, false)) {
      this.view.dispatch({ effects: setPreview.of(preview) });
    }
  }

  /**
   * @param {Setup} setup
   * @returns {Extension}
   */
  #extensions(setup) {
    const { settings, dialect } = setup;
    /** @type {[boolean, Extension][]} */
    const parts = [
      [settings.colours, colours],
      [settings.hover, explainOnHover],
      [settings.path, livePath],
      [settings.statusLine, statusLine],
      [settings.plainKeys, this.#plainKeys],
      [settings.lineNumbers, LINE_NUMBERS],
      [settings.gridMode && dialect !== null && !dialect.flows, this.#gridMode],
    ];
    const chosen = parts.filter(([wanted]) => wanted).map(([, extension]) => extension);
    return [context.of(setup), previewField, rolesField, noLanguage, evenColumns, chosen];
  }
}

/**
 * @param {Setup | null} one
 * @param {Setup | null} other
 */
function isSame(one, other) {
  if (!one || !other) return one === other;
  return Object.entries(one).every(([key, value]) => Reflect.get(other, key) === value);
}
