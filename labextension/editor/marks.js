// Styles the text that is on the screen and no other, so that a huge program costs no more.

/** @import { EditorState } from "@codemirror/state" */
/** @import { EditorView, ViewUpdate } from "@codemirror/view" */

const { Decoration, ViewPlugin } = esokernelHost["@codemirror/view"];

/** @typedef {{ from: number, to: number, style: string }} Mark */
/** @typedef {(state: EditorState, from: number, to: number) => Iterable<Mark>} Painter */

/**
 * @param {Painter} paint gives the marks for some or all of one line, in order
 * @param {{ join: boolean }} options whether like marks that touch become one
 */
export function visibleMarks(paint, { join } = { join: true }) {
  /** @param {EditorView} view */
  function decorate({ state, visibleRanges }) {
    /** @type {Mark[]} */
    const marks = [];
    for (const range of visibleRanges) {
      for (let from = range.from; from < range.to; ) {
        const to = Math.min(state.doc.lineAt(from).to, range.to);
        for (const mark of from < to ? paint(state, from, to) : []) {
          const last = marks.at(-1);
          if (join && last?.to === mark.from && last.style === mark.style) last.to = mark.to;
          else marks.push(mark);
        }
        from = to + 1;
      }
    }
    return Decoration.set(
      marks.map(({ from, to, style }) => Decoration.mark({ class: style }).range(from, to)),
    );
  }

  return ViewPlugin.define(
    (view) => ({
      decorations: decorate(view),
      /** @param {ViewUpdate} update */
      update(update) {
        const hasEffects = update.transactions.some((each) => each.effects.length > 0);
        if (update.docChanged || update.viewportChanged || hasEffects) {
          this.decorations = decorate(update.view);
        }
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}
