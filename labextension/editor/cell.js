// One cell's editor: which of our extensions it has, and what it has been told.

/** @import { Extension } from "@codemirror/state" */
/** @import { Cell } from "@jupyterlab/cells" */
/** @import { CodeMirrorEditor } from "@jupyterlab/codemirror" */
/** @import { Context } from "./context.js" */
/** @import { Link } from "./link.js" */
/** @import { Dialect, Preview } from "./protocol" */
/** @import { Source } from "./sources.js" */
/** @import { Settings } from "./index.js" */

import { colours } from "./colours.js";
import { evenColumns } from "./columns.js";
import { context, magicBeingEdited } from "./context.js";
import { explainOnHover } from "./explain.js";
import { caretField } from "./grid/caret.js";
import { gridMode } from "./grid/index.js";
import { noLanguage, plainKeys } from "./keys.js";
import { livePath } from "./path.js";
import { previewField, rolesField, setPreview } from "./preview.js";
import { gridModeWaits, statusLine } from "./status.js";

const { Compartment } = esokernelHost["@codemirror/state"];
const { lineNumbers } = esokernelHost["@codemirror/view"];

const LINE_NUMBERS = lineNumbers();
export const MOST_CHARACTERS = 200_000;
/** @type {Preview} */
const TOO_LONG = { ending: "too long to run at each key" };

/** @typedef {Context & { settings: Settings, hasGrid: boolean }} Setup */

export class CellEditor {
  /** @type {Setup | null} null while the cell is not one of ours */
  #setup = null;
  /** @type {Source} */
  #source = { text: "", eso: false, outline: "", above: [], dialect: null };
  /** @type {{ guess: Dialect | null, name: string | null } | null} what the kernel made of our guess */
  #correction = null;
  #view;
  #compartment = new Compartment();
  #plainKeys;
  #gridMode;

  /**
   * @param {Cell} cell whose editor exists
   * @param {(command: string) => void} execute
   */
  constructor(cell, execute) {
    const editor = /** @type {CodeMirrorEditor} */ (cell.editor);
    this.#view = editor.editor;
    this.#plainKeys = plainKeys(execute);
    this.#gridMode = gridMode(() => Reflect.get(cell.model.sharedModel, "undoManager"));
    editor.injectExtension(this.#compartment.of([]));
  }

  /** Whether it needs `update` even off the screen: it has had none, or was the active cell. */
  get needsUpdate() {
    return this.#setup?.active ?? true;
  }

  get needsPreview() {
    const { colours, path, statusLine, gridMode } = this.#setup?.settings ?? {};
    const isUsed = Boolean(colours || path || statusLine || gridMode);
    return isUsed && !this.#view.state.field(previewField);
  }

  /**
   * @param {Source} source
   * @param {Omit<Setup, "dialect" | "hasGrid">} shared
   */
  update(source, shared) {
    if (`${source.above}` !== `${this.#source.above}`) this.dropPreview();
    this.#source = source;
    const correction = this.#correction?.guess === source.dialect ? this.#correction : null;
    const dialect = correction ? shared.catalogue?.dialectNamed(correction.name) : source.dialect;
    const caret = this.#view.state.field(caretField, false);
    // An input method may put its text at the end of a %lang line for a moment.
    if (caret?.composing) return;
    // While a partner retypes the %lang line there is no dialect, but the caret must survive.
    const hasGrid = dialect ? !dialect.flows : Boolean(caret) && !source.dialect;
    this.#configure({ ...shared, dialect: dialect ?? null, hasGrid });
  }

  release() {
    this.#configure(null);
  }

  /** @param {Link} link */
  async preview(link) {
    const [{ text, eso, outline, above, dialect }, { doc }] = [this.#source, this.#view.state];
    const isTooLong = text.length > MOST_CHARACTERS;
    const preview = isTooLong ? TOO_LONG : await link.preview({ text, above, eso });
    for (const index of preview.ignored ?? []) link.catalogue?.ignored.add(above[index] ?? outline);
    if (preview.dialect !== undefined) this.#correction = { guess: dialect, name: preview.dialect };
    const isCurrent = this.#view.state.doc === doc && `${this.#source.above}` === `${above}`;
    if (isCurrent) this.#view.dispatch({ effects: setPreview.of(preview) });
  }

  dropPreview() {
    if (!this.#view.state.field(previewField, false)) return;
    this.#view.dispatch({ effects: setPreview.of(null) });
  }

  /** @param {Setup | null} setup */
  #configure(setup) {
    if (isSame(setup, this.#setup)) return;
    this.#setup = setup;
    const extensions = setup ? this.#extensions(setup) : [];
    this.#view.dispatch({ effects: this.#compartment.reconfigure(extensions) });
  }

  /**
   * @param {Setup} setup
   * @returns {Extension}
   */
  #extensions(setup) {
    const { settings, catalogue, hasGrid } = setup;
    /** @type {[boolean, Extension][]} */
    const parts = [
      [settings.colours, colours],
      [settings.hover, explainOnHover],
      [settings.path, livePath],
      [settings.statusLine, statusLine],
      [settings.gridMode && !catalogue, gridModeWaits],
      [settings.plainKeys, this.#plainKeys],
      [settings.lineNumbers, LINE_NUMBERS],
      [settings.gridMode && hasGrid, this.#gridMode],
    ];
    const chosen = parts.filter(([wanted]) => wanted).map(([, extension]) => extension);
    const fields = [magicBeingEdited, previewField, rolesField];
    return [context.of(setup), fields, noLanguage, evenColumns, chosen];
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
