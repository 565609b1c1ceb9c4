// The line under the editor: the dialect and, in the cell being edited, how its run would end.
//
// Every cell has the line, so that nothing moves under the pointer when another is clicked.

/** @import { EditorState } from "@codemirror/state" */

import { context } from "./context.js";
import { previewField } from "./preview.js";

const { showPanel } = esokernelHost["@codemirror/view"];

// Most answers come sooner than this, and the line then changes without a blink.
const LINGER_MS = 100;

export const statusLine = showPanel.of((view) => {
  const dom = Object.assign(document.createElement("div"), { className: "esoedit-status" });
  let timer = 0;
  function show() {
    clearTimeout(timer);
    const spans = parts(view.state);
    dom.replaceChildren(...spans);
    dom.title = spans.map((span) => span.textContent).join("\n");
  }
  show();
  return {
    dom,
    update({ startState, state, docChanged }) {
      const [before, after] = [startState, state].map((each) => each.field(previewField));
      if (docChanged) {
        if (before) timer = window.setTimeout(show, LINGER_MS);
      } else if (before !== after || startState.facet(context) !== state.facet(context)) {
        show();
      }
    },
    destroy: () => clearTimeout(timer),
  };
});

/** @param {EditorState} state */
function parts(state) {
  const { dialect, active } = state.facet(context);
  const { output, ending, fails, advice = [] } = (active && state.field(previewField)) || {};
  const texts = [
    ["esoedit-title", dialect?.title],
    ["esoedit-output", output],
    [fails ? "esoedit-failure" : "esoedit-ending", ending],
    ["esoedit-advice", advice.join(" ")],
  ];
  return texts
    .filter(([, text]) => text)
    .map(([className, textContent]) =>
      Object.assign(document.createElement("span"), { className, textContent }),
    );
}
