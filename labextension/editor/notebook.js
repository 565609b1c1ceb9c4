// Tells each cell of a notebook what it is, and gets previews for those on the screen.
//
// Whatever happens, `#refresh` works everything out again from the notebook as it stands. It reads
// every cell's magics, which is quick, and touches only the editors that are on or near the screen.
// The kernel is asked one question at a time, always about the newest text.

/** @import { Cell } from "@jupyterlab/cells" */
/** @import { NotebookPanel } from "@jupyterlab/notebook" */
/** @import { Settings } from "./index.js" */

import { CellEditor } from "./cell.js";
import { Link } from "./link.js";
import { ChangedNames } from "./names.js";
import { NearbyCells } from "./nearby.js";
import { sourcesOf } from "./sources.js";

const RETRY_MS = 250;

/**
 * @typedef {object} Host what the plug-in lends to each notebook
 * @property {Settings} settings
 * @property {(command: string) => void} execute
 * @property {(kernel: string) => string | undefined} languageOf
 */

export class NotebookEditor {
  /** @type {WeakMap<Cell, CellEditor>} */
  #editors = new WeakMap();
  #scheduled = false;
  #asking = false;
  #panel;
  #host;
  #link;
  #names;
  #nearby;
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
    this.#names = new ChangedNames(this.#link);
    this.#nearby = new NearbyCells(panel.content, this.schedule);
    panel.content.modelContentChanged.connect(this.schedule);
    panel.content.activeCellChanged.connect(this.schedule);
  }

  /** Refreshes soon. A signal may come during a CodeMirror update, which must not start another. */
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
    const [isOurs, link, { settings }] = [this.#isOurs, this.#link, this.#host];
    const { catalogue } = link;
    const { widgets, activeCell } = this.#panel.content;
    const sources = sourcesOf(widgets, isOurs, catalogue);
    const acts = isOurs || catalogue !== null;
    this.#names.update(acts ? sources.values() : []);
    /** @type {CellEditor[]} */
    const waiting = [];
    for (const cell of widgets) {
      const source = acts && sources.get(cell);
      if (!source) {
        this.#editors.get(cell)?.release();
        continue;
      }
      const [editor, active] = [this.#editorOf(cell), cell === activeCell];
      const near = this.#nearby.has(cell);
      if (!editor || !(active || near || editor.needsUpdate)) continue;
      editor.update(source, {
        catalogue,
        active,
        settings,
        warning: this.#names.warningFor(source),
      });
      if (!link.isReady) editor.dropPreview();
      if (editor.needsPreview && active) waiting.unshift(editor);
      else if (editor.needsPreview && near && this.#nearby.isStill) waiting.push(editor);
    }
    this.#onRefresh(acts);
    if (sources.size > 0 && link.needsGreeting) this.#ask(() => link.greet(isOurs));
    else if (waiting.length > 0 && link.isReady) this.#ask(() => waiting[0].preview(link));
    else if (settings.statusLine && this.#names.needsAsking && link.isReady) {
      this.#ask(() => this.#names.ask());
    }
  }

  /** @param {Cell} cell */
  #editorOf(cell) {
    this.#nearby.watch(cell);
    if (cell.editor && !this.#editors.has(cell)) {
      this.#editors.set(cell, new CellEditor(cell, this.#host.execute));
    }
    return this.#editors.get(cell);
  }

  /** @param {() => Promise<void>} ask rejects if the kernel goes before it has answered */
  async #ask(ask) {
    if (this.#asking) return;
    this.#asking = true;
    await ask().catch(() => new Promise((resolve) => setTimeout(resolve, RETRY_MS)));
    this.#asking = false;
    this.schedule();
  }
}
