// Says what a command or a magic does, when it is pointed at or on Shift-Tab.

/** @import { EditorState, StateEffectType } from "@codemirror/state" */
/** @import { EditorView, Tooltip } from "@codemirror/view" */

import { context, layoutOf } from "./context.js";
import { placeOf, positionOf, rowAt } from "./places.js";
import { previewField, roleAt, rolesField } from "./preview.js";

const { StateEffect, StateField } = esokernelHost["@codemirror/state"];
const { hoverTooltip, showTooltip } = esokernelHost["@codemirror/view"];

export const explainOnHover = hoverTooltip(
  ({ state }, position, side) => {
    const { line, column } = placeOf(state.doc, position);
    if (layoutOf(state).isText(line)) return aboutMagic(state, position);
    return aboutCell(state, line, side < 0 ? column - 1 : column);
  },
  { hideOnChange: true },
);

/** @type {StateEffectType<Tooltip | null>} */
const setExplanation = StateEffect.define();

export const explanationField = StateField.define({
  create: () => /** @type {Tooltip | null} */ (null),
  update(tooltip, { effects, docChanged, selection, reconfigured }) {
    const effect = effects.find((each) => each.is(setExplanation));
    if (effect) return effect.value;
    return docChanged || selection || reconfigured ? null : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

/**
 * Explains the command after the cursor or, at a gap, the one before. False if there is none.
 * @param {EditorView} view
 */
export function explainCommand(view) {
  const { state } = view;
  const { line, column } = placeOf(state.doc, state.selection.main.head);
  if (layoutOf(state).isText(line)) return false;
  const atGap = !rowAt(state.doc, line)[column]?.trim();
  const tooltip = (atGap && aboutCell(state, line, column - 1)) || aboutCell(state, line, column);
  if (tooltip) view.dispatch({ effects: setExplanation.of(tooltip) });
  return Boolean(tooltip);
}

/** @param {EditorView} view */
export function dismissExplanation(view) {
  if (!view.state.field(explanationField, false)) return false;
  view.dispatch({ effects: setExplanation.of(null) });
  return true;
}

/**
 * @param {EditorState} state
 * @param {number} line
 * @param {number} column
 */
function aboutCell(state, line, column) {
  const { dialect } = state.facet(context);
  const character = rowAt(state.doc, line)[column];
  const { written = [] } = state.field(previewField) ?? {};
  const [, number] = written.find(([cell]) => cell[0] === line && cell[1] === column) ?? [];
  if (!dialect || !character || !(character.trim() || number)) return null;
  const from = positionOf(state.doc, { line, column });
  const role = roleAt(state.field(rolesField), from);
  let help = role === "string" ? "Part of a string" : dialect.commands[character]?.help;
  if (role === "mixed") help = help ? `${help}. Also part of a string` : "Part of a string";
  if (number)
    help = `The program writes this cell, and leaves ${number} in it.${help ? ` At first: ${help}` : ""}`;
  return help ? tooltipAt(from, character, help) : null;
}

/**
 * @param {EditorState} state
 * @param {number} position
 */
function aboutMagic(state, position) {
  const { catalogue } = state.facet(context);
  const { from, text } = state.doc.lineAt(position);
  const [written = "", , name = ""] = catalogue?.magic.exec(text) ?? [];
  const help = catalogue?.magics.get(name);
  return help && position <= from + written.length ? tooltipAt(from, written, help) : null;
}

/**
 * @param {number} from
 * @param {string} subject
 * @param {string} help
 * @returns {Tooltip}
 */
function tooltipAt(from, subject, help) {
  const dom = Object.assign(document.createElement("div"), {
    className: "jp-Tooltip esoedit-help",
  });
  dom.append(Object.assign(document.createElement("code"), { textContent: subject }), help);
  return { pos: from, end: from + subject.length, create: () => ({ dom }) };
}
