// Colours for magics and for each kind of command, in the lines that are on the screen.

/** @import { EditorState } from "@codemirror/state" */
/** @import { Mark } from "./marks.js" */

import { context, layoutOf } from "./context.js";
import { visibleMarks } from "./marks.js";
import { roleAt, rolesField } from "./preview.js";

export const colours = visibleMarks(function* (state, from, to) {
  const layout = layoutOf(state);
  const paint = layout.isText(state.doc.lineAt(from).number) ? paintText : paintRow;
  yield* paint(state, from, to);
});

/**
 * @param {EditorState} state
 * @param {number} from
 * @param {number} to
 * @returns {Iterable<Mark>}
 */
function* paintText(state, from, to) {
  const line = state.doc.lineAt(from);
  const [name] = line.text.match(/^%%?(?!#)[a-z_]*/) ?? [];
  if (!name) yield { from, to, style: "esoedit-comment" };
  else if (from === line.from) yield { from, to: from + name.length, style: "esoedit-magic" };
}

/**
 * @param {EditorState} state
 * @param {number} from
 * @param {number} to
 * @returns {Iterable<Mark>}
 */
function* paintRow(state, from, to) {
  const { dialect } = state.facet(context);
  if (!dialect) return;
  const roles = state.field(rolesField);
  const text = state.sliceDoc(from, to);
  // Where the run does not say what is a string, quotes pair up along the row.
  let [open, offset] = ["", 0];
  for (const character of text) {
    offset += character.length;
    const role = roleAt(roles, from);
    const isQuote = Boolean(dialect.quotes?.includes(character));
    const quoted = isQuote || role === "string" || (!role && open !== "");
    if (character === open) open = "";
    else if (isQuote && !open && text.includes(character, offset)) open = character;
    const kind = quoted ? "string" : (dialect.commands[character]?.category ?? "prose");
    const style = `esoedit-${role === "unused" ? role : kind}`;
    if (character !== " ") yield { from, to: from + character.length, style };
    from += character.length;
  }
}
