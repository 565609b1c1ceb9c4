// Tells each cell of a notebook what it is, and gets previews for those on the screen.
//
// Whatever happens, `#refresh` works everything out again from the notebook as it stands. It reads
// every cell's magics, which is quick, and touches only the editors that are on or near the screen.
// One question is with the kernel at a time, and the next is about the newest text.

/** @import { Cell } from "@jupyterlab/cells" */
/** @import { NotebookPanel } from "@jupyterlab/notebook" */
/** @import { Dialect } from "./protocol" */
/** @import { Settings } from "./index.js" */

import { CellEditor } from "./cell.js";
import { Link } from "./link.js";
import { Viewport } from "./viewport.js";

const ESO_MAGIC = /^(\s*\n|)%%eso(?=\s|$)/;
const MOST_CHARACTERS = 200_000;
const TOO_LONG = { ending: "too long to run at each key" };

/**
 * @typedef {object} Host what the plug-in lends to each notebook
 * @property {Settings} settings
 * @property {(command: string) => void} execute
 * @property {(kernel: string) => string | undefined} languageOf
 */
/** @typedef {{ editor: CellEditor, text: string, above: string[], guess: Dialect | null, key: string }} Question */

export class NotebookEditor {
  /** @type {WeakMap<Cell, CellEditor>} */
  #editors = new WeakMap();
  /** @type {WeakMap<CellEditor, { guess: Dialect | null, name: string | null }>} the kernel's word on a dialect */
  #corrections = new WeakMap();
  #scheduled = false;
  #asking = false;
  #panel;
  #host;
  #link;
  #viewport;
  #onRefresh;

  /**
   * @param {NotebookPanel} panel
   * @param {Host} host
   * @param {(acts: boolean) => void} onRefresh told whether the editor acts on this notebook
   */
  constructor(panel, host, onRefresh) {
    this.#panel = panel;
    this.#host = host;
    this.#onRefresh = onRefresh;
    this.#link = new Link(panel.sessionContext, this.schedule);
    this.#viewport = new Viewport(panel.content, this.schedule);
    panel.content.modelContentChanged.connect(this.schedule);
    panel.content.activeCellChanged.connect(this.schedule);
  }

  /** A change may be heard of in the middle of an editor's update, when no other can start. */
  schedule = () => {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      if (!this.#panel.isDisposed) this.#refresh();
    });
  };

  get #isOurs() {
    const kernel = this.#panel.sessionContext.session?.kernel;
    const saved = this.#panel.model?.getMetadata("kernelspec");
    return (this.#host.languageOf(kernel?.name ?? saved?.name) ?? saved?.language) === "esokernel";
  }

  #refresh() {
    const [isOurs, { catalogue }, { settings }] = [this.#isOurs, this.#link, this.#host];
    const { widgets, activeCell } = this.#panel.content;
    /** @type {Question[]} */
    const questions = [];
    /** @type {string[]} */
    const above = [];
    let inherited = catalogue?.first ?? null;
    let found = isOurs;
    for (const cell of widgets) {
      const text = textOf(cell, isOurs);
      found ||= text !== null;
      if (text === null || !(isOurs || catalogue)) {
        this.#editors.get(cell)?.configure(null);
        continue;
      }
      const preamble = catalogue?.preambleOf(text) ?? "";
      const { own = null, lasting = null } = catalogue?.dialectsOf(preamble, inherited) ?? {};
      const [editor, active] = [this.#editorOf(cell), cell === activeCell];
      const inSight = active || this.#viewport.has(cell);
      if (editor && (inSight || !editor.setup || editor.setup.active)) {
        editor.configure({ catalogue, dialect: this.#dialectOf(editor, own), active, settings });
      }
      if (editor && inSight) {
        const key = JSON.stringify([above, text]);
        if (editor.answered !== key || !this.#link.isReady) editor.show("", null);
        const question = { editor, text, above: [...above], guess: own, key };
        if (active) questions.unshift(question);
        else if (this.#viewport.isStill) questions.push(question);
      }
      if (preamble) above.push(preamble);
      inherited = lasting;
    }
    this.#onRefresh(isOurs || catalogue !== null);
    const wanted = settings.path || settings.statusLine || settings.colours;
    const next = questions.find(({ editor, key }) => editor.answered !== key);
    if (found && this.#link.needsGreeting) this.#ask(() => this.#link.greet(isOurs));
    else if (wanted && next && this.#link.isReady) this.#ask(() => this.#preview(next));
  }

  /** @param {Cell} cell */
  #editorOf(cell) {
    this.#viewport.watch(cell);
    if (cell.editor && !this.#editors.has(cell)) {
      this.#editors.set(cell, new CellEditor(cell, this.#host.execute));
    }
    return this.#editors.get(cell);
  }

  /**
   * @param {CellEditor} editor
   * @param {Dialect | null} guess
   */
  #dialectOf(editor, guess) {
    const correction = this.#corrections.get(editor);
    return correction?.guess === guess
      ? (this.#link.catalogue?.dialectNamed(correction.name) ?? null)
      : guess;
  }

  /** @param {() => Promise<void>} ask */
  async #ask(ask) {
    if (this.#asking) return;
    this.#asking = true;
    await ask().catch(() => {}); // the kernel has gone, and the link will say when there is another
    this.#asking = false;
    this.schedule();
  }

  /** @param {Question} question */
  async #preview({ editor, text, above, guess, key }) {
    const { doc } = editor.view.state;
    const preview =
      text.length > MOST_CHARACTERS ? TOO_LONG : await this.#link.preview({ text, above });
    if ("dialect" in preview)
      this.#corrections.set(editor, { guess, name: preview.dialect ?? null });
    // If only the cells above have changed, the refresh that follows takes this away unseen.
    if (editor.view.state.doc === doc) editor.show(key, preview);
  }
}

/**
 * A cell's text as our kernel would be given it, or null if it is not one of ours.
 * @param {Cell} cell
 * @param {boolean} inOurNotebook
 */
function textOf({ model }, inOurNotebook) {
  if (model?.type !== "code") return null;
  const text = model.sharedModel.getSource();
  if (inOurNotebook) return text;
  return ESO_MAGIC.test(text) ? text.replace(ESO_MAGIC, "$1%%lang") : null;
}
