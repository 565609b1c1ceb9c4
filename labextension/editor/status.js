// The line under the editor: the dialect and, in the cell being edited, how its run would end.
//
// Every cell has the line, so that nothing moves under the pointer when another is clicked.

/** @import { EditorState } from "@codemirror/state" */

import { context } from "./context.js";
import { boxOf, caretField } from "./grid/caret.js";
import { previewField, shownPreview } from "./preview.js";

const { showPanel } = esokernelHost["@codemirror/view"];

// The line keeps its old text for this long. Most answers come sooner, so it does not blink.
const LINGER_MS = 100;

export const statusLine = showPanel.of((view) => {
  const dom = element("div", "esoedit-status", "");
  const position = element("span", "esoedit-position", describeCaret(view.state));
  let timer = 0;
  function show() {
    clearTimeout(timer);
    const spans = parts(view.state);
    dom.replaceChildren(...spans, position);
    dom.title = spans.map((span) => span.textContent).join("\n");
  }
  show();
  return {
    dom,
    update({ startState, state, docChanged }) {
      position.textContent = describeCaret(state);
      if (docChanged) {
        if (startState.field(previewField)) timer = window.setTimeout(show, LINGER_MS);
      } else if (
        shownPreview(startState) !== shownPreview(state) ||
        startState.facet(context) !== state.facet(context)
      ) {
        show();
      }
    },
    destroy: () => clearTimeout(timer),
  };
});

/** Grid mode cannot steer until it has a kernel's tables, and must not seem to be on. */
export const gridModeWaits = showPanel.of(() => ({
  dom: element(
    "div",
    "esoedit-waiting",
    "Grid mode waits for the kernel. Until then, keys insert.",
  ),
}));

/** @param {EditorState} state */
function parts(state) {
  const { dialect, active, warning } = state.facet(context);
  const { output, ending, fails, note, size, advice = [] } = (active && shownPreview(state)) || {};
  const texts = [
    ["esoedit-title", dialect?.title],
    ["esoedit-warning", warning],
    ["esoedit-output", output],
    [fails ? "esoedit-failure" : "esoedit-ending", ending],
    ["esoedit-advice", advice.join(" ")],
    ["esoedit-note", note],
    ["esoedit-size", size && `${size.toLocaleString("en")} character${size === 1 ? "" : "s"}`],
  ];
  return texts.flatMap(([name, text]) => (text ? element("span", `${name}`, `${text}`) : []));
}

/**
 * JupyterLab's status bar gives the nearest place in the text, which is wrong in empty space.
 * @param {EditorState} state
 */
function describeCaret(state) {
  const caret = state.facet(context).active && state.field(caretField, false);
  if (!caret) return "";
  const { width, height } = boxOf(caret);
  const selected = caret.anchor ? ` (${width} × ${height})` : "";
  return `line ${caret.line}, column ${caret.column + 1}${selected}`;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {string} textContent
 */
function element(tag, className, textContent) {
  return Object.assign(document.createElement(tag), { className, textContent });
}
