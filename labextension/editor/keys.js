// Keys that add or remove only what was typed, since indentation and brackets are commands here.

/** @import { EditorState, TransactionSpec } from "@codemirror/state" */
/** @import { EditorView as View } from "@codemirror/view" */

import { dismissExplanation, explainCommand, explanationField } from "./explain.js";

const { StreamLanguage } = esokernelHost["@codemirror/language"];
const { EditorSelection, Prec } = esokernelHost["@codemirror/state"];
const { EditorView, keymap, runScopeHandlers } = esokernelHost["@codemirror/view"];

/** The scope of the bindings that come before JupyterLab's own. */
export const EARLY = "esokernel";

/**
 * A keydown listener for the window. Notebook 7 would take Alt-Down and Shift-Tab before any editor.
 * @param {KeyboardEvent} event
 */
export function beforeShortcuts(event) {
  if (!event.altKey && !(event.shiftKey && event.key === "Tab")) return;
  const dom = event.target instanceof Element && event.target.closest(".esoedit");
  const view = dom instanceof HTMLElement && EditorView.findFromDOM(dom);
  if (!view || isCompleting(view) || !runScopeHandlers(view, event, EARLY)) return;
  event.preventDefault();
  event.stopPropagation();
}

/** In a %%eso cell this takes the place of Python, which would colour and re-indent the rows. */
export const noLanguage = Prec.highest(
  StreamLanguage.define({
    token(stream) {
      stream.skipToEnd();
      return null;
    },
    languageData: { closeBrackets: { brackets: [] } },
  }).extension,
);

/** @param {(command: string) => void} execute runs one of JupyterLab's commands */
export function plainKeys(execute) {
  /** @param {View} view */
  function complete(view) {
    if (isCompleting(view)) return false;
    // Only magics are completed. In a %%eso program, Python's completer would insert Python names.
    const { text } = view.state.doc.lineAt(view.state.selection.main.head);
    if (text.startsWith("%")) execute("completer:invoke-notebook");
    return true;
  }

  /** @param {View} view */
  function explain(view) {
    if (!explainCommand(view)) execute("tooltip:launch-notebook");
    return true;
  }

  const backspace = (/** @type {View} */ view) => edit(view, deleteBackward(view.state));
  return [
    explanationField,
    EditorView.domEventObservers({
      blur: (_, view) => void setTimeout(dismissExplanation, 0, view),
    }),
    Prec.high(
      keymap.of([
        { key: "Enter", run: (view) => !isCompleting(view) && edit(view, newLine(view.state)) },
        { key: "Backspace", run: backspace, shift: backspace },
        { mac: "Ctrl-h", run: backspace },
        { key: "Tab", run: complete, shift: explain, scope: `editor ${EARLY}` },
        { key: "Escape", run: dismissExplanation },
      ]),
    ),
  ];
}

/**
 * Whether JupyterLab is offering completions, and so needs Enter and Tab.
 * @param {View} view
 */
export function isCompleting(view) {
  return view.dom.closest(".jp-mod-completer-active, .jp-mod-inline-completer-active") !== null;
}

/**
 * @param {View} view
 * @param {TransactionSpec} spec
 */
function edit(view, spec) {
  if (!view.state.readOnly) view.dispatch(spec, { scrollIntoView: true });
  return true;
}

/** @param {EditorState} state */
function newLine(state) {
  return { ...state.replaceSelection("\n"), userEvent: "input" };
}

/** @param {EditorState} state */
function deleteBackward(state) {
  const deletion = state.changeByRange(({ from, to, empty }) => {
    const before = [...state.sliceDoc(Math.max(from - 2, 0), from)].at(-1) ?? "";
    const start = empty ? from - before.length : from;
    return { changes: { from: start, to }, range: EditorSelection.cursor(start) };
  });
  return { ...deletion, userEvent: "delete.backward" };
}
