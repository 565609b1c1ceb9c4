// Knows which cells of a notebook are on or near the screen.

/** @import { Cell } from "@jupyterlab/cells" */
/** @import { Notebook } from "@jupyterlab/notebook" */

const SETTLE_MS = 200;

export class NearbyCells {
  /** Whether scrolling has stopped. */
  isStill = true;
  /** @type {WeakMap<Element, boolean>} for each cell that is watched */
  #near = new WeakMap();
  #observer;
  #changed;

  /**
   * @param {Notebook} notebook
   * @param {() => void} changed also called when a cell gets its editor, which may be late
   */
  constructor(notebook, changed) {
    let timer = 0;
    this.#changed = changed;
    this.#observer = new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) this.#near.set(target, isIntersecting);
        this.isStill = false;
        clearTimeout(timer);
        timer = window.setTimeout(() => {
          this.isStill = true;
          changed();
        }, SETTLE_MS);
        changed();
      },
      { root: notebook.outerNode, rootMargin: "200px" },
    );
    notebook.disposed.connect(() => this.#observer.disconnect());
  }

  /** @param {Cell} cell */
  watch(cell) {
    const { node } = cell;
    if (this.#near.has(node)) return;
    this.#near.set(node, false);
    this.#observer.observe(node);
    cell.disposed.connect(() => this.#observer.unobserve(node));
    cell.ready.then(this.#changed);
  }

  /** @param {Cell} cell */
  has(cell) {
    return this.#near.get(cell.node) === true;
  }
}
