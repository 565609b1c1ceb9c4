// Presses keys in grid mode with no browser. Reads a catalogue and then one case a line, as JSON.

import { createInterface } from "node:readline";
import * as codemirrorState from "@codemirror/state";

globalThis.esokernelHost = { "@codemirror/state": codemirrorState };
const load = (path) => import(`../../labextension/editor/${path}`);
const { Catalogue } = await load("catalogue.js");
const { context } = await load("context.js");
const { previewField, rolesField, setPreview } = await load("preview.js");
const { BINDINGS } = await load("grid/bindings.js");
const { caretField } = await load("grid/caret.js");
const { jumpTo } = await load("grid/moving.js");
const { paste, selectedRows } = await load("grid/rectangles.js");
const { type } = await load("grid/typing.js");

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
    previewField,
    rolesField,
    caretField,
  ];
  let state = codemirrorState.EditorState.create({ doc: text, extensions });
  state = state.update({ effects: setPreview.of(preview) }).state;
  for (const [kind, value] of actions) {
    const command = { key: (name) => BINDINGS[name], type, paste, click: jumpTo }[kind](value);
    state = state.update(command(state) ?? {}).state;
  }
  const caret = state.field(caretField);
  return {
    text: state.doc.toString(),
    caret: caret && [caret.line, caret.column + 1, caret.heading],
    selected: caret && selectedRows(state, caret),
    preamble,
    dialects: [own?.name, lasting?.name],
  };
}
