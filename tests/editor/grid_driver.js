// Presses keys in grid mode with no browser. Reads a catalogue and then one case a line, as JSON.

import { createInterface } from "node:readline";
import * as codemirrorState from "@codemirror/state";

globalThis.esokernelHost = { "@codemirror/state": codemirrorState };
const load = (path) => import(`../../labextension/editor/${path}`);
const { Catalogue } = await load("catalogue.js");
const { context, magicBeingEdited } = await load("context.js");
const { previewField, rolesField, setPreview } = await load("preview.js");
const { BINDINGS } = await load("grid/bindings.js");
const { caretField } = await load("grid/caret.js");
const { jumpTo } = await load("grid/moving.js");
const { paste, selectedRows } = await load("grid/rectangles.js");
const { type } = await load("grid/typing.js");

/** What happens in place of a command where there is no caret, or when a partner edits. */
const TEXT_EDITS = {
  cursor: (anchor) => () => ({ selection: { anchor } }),
  erase: () => (state) => {
    const { head } = state.selection.main;
    return { changes: { from: head - 1, to: head }, userEvent: "delete.backward" };
  },
  partner: (changes) => () => ({ changes }),
};
const COMMANDS = { key: (name) => BINDINGS[name], type, paste, click: jumpTo, ...TEXT_EDITS };

let catalogue;
for await (const line of createInterface(process.stdin)) {
  if (catalogue) console.log(JSON.stringify(play(JSON.parse(line))));
  else catalogue = new Catalogue(JSON.parse(line));
}

function play({ text, dialect, preview, actions }) {
  const preamble = catalogue.preambleOf(text);
  const { own, lasting } = catalogue.dialectsOf(preamble, catalogue.dialectNamed(dialect));
  const extensions = [
    context.of({ catalogue, dialect: own }),
    magicBeingEdited,
    previewField,
    rolesField,
    caretField,
  ];
  let state = codemirrorState.EditorState.create({ doc: text, extensions });
  state = state.update({ effects: setPreview.of(preview) }).state;
  for (const [kind, value] of actions) {
    state = state.update(COMMANDS[kind](value)(state) ?? {}).state;
  }
  const caret = state.field(caretField);
  return {
    text: state.doc.toString(),
    caret: caret && [caret.line, caret.column + 1, caret.heading],
    selected: caret && selectedRows(state, caret),
    preamble,
    outline: catalogue.outlineOf(text),
    dialects: [own?.name, lasting?.name],
  };
}
