// What the kernel has said of this cell's run.

/** @import { EditorState, RangeSet, RangeSetBuilder as Builder, StateEffectType, StateField as Field, Text } from "@codemirror/state" */
/** @import { Preview } from "./protocol" */

const { RangeSetBuilder, RangeValue, StateEffect, StateField } = esokernelHost["@codemirror/state"];

/** @type {StateEffectType<Preview | null>} */
export const setPreview = StateEffect.define();

/**
 * The preview of the current text. Any edit clears it, so that a stale path is never shown.
 * @type {Field<Preview | null>}
 */
export const previewField = StateField.define({
  create: () => /** @type {Preview | null} */ (null),
  update(preview, transaction) {
    const effect = transaction.effects.find((each) => each.is(setPreview));
    if (effect) return effect.value;
    return transaction.docChanged ? null : preview;
  },
});

/**
 * The preview to show. While a magic is half typed, that is a hint, and not the error that it gives.
 * @param {EditorState} state
 * @returns {Preview | null}
 */
export function shownPreview(state) {
  const preview = state.field(previewField, false) ?? null;
  const { line, hint } = preview?.unfinished ?? {};
  return line === state.doc.lineAt(state.selection.main.head).number ? { ending: hint } : preview;
}

/** How the run used a cell. Text that is typed beside the cell does not inherit its role. */
class Role extends RangeValue {
  startSide = 1;
  endSide = -1;

  /** @param {"command" | "string" | "mixed" | "unused"} name */
  constructor(name) {
    super();
    this.name = name;
  }
}

/**
 * The roles in the latest run. They follow the text through edits, or colours would flicker.
 * @type {Field<RangeSet<Role>>}
 */
export const rolesField = StateField.define({
  create: () => /** @type {RangeSet<Role>} */ (new RangeSetBuilder().finish()),
  update(roles, transaction) {
    const preview = transaction.effects.find((each) => each.is(setPreview))?.value;
    if (!preview || preview.unfinished) return roles.map(transaction.changes);
    return rolesIn(transaction.newDoc, preview);
  },
});

/**
 * @param {RangeSet<Role>} roles
 * @param {number} position
 */
export function roleAt(roles, position) {
  const cursor = roles.iter(position + 1);
  return cursor.from <= position ? cursor.value?.name : undefined;
}

/**
 * @param {Text} doc
 * @param {Preview} preview
 */
function rolesIn(doc, { path, strings = [], mixed = [], error, whole }) {
  /** @type {Builder<Role>} */
  const roles = new RangeSetBuilder();
  if (!path) return roles.finish();
  /** @type {Map<string, Role["name"]>} */
  const ran = new Map(path.map(([from]) => [`${from}`, "command"]));
  if (error) ran.set(`${error.line},${error.column}`, "command");
  for (const place of strings) ran.set(`${place}`, "string");
  for (const place of mixed) ran.set(`${place}`, "mixed");
  for (let line = 1; line <= doc.lines; line++) {
    let { from, text } = doc.line(line);
    for (const [column, character] of [...text].entries()) {
      const name = ran.get(`${line},${column}`) ?? (whole && character !== " " && "unused");
      if (name) roles.add(from, from + character.length, new Role(name));
      from += character.length;
    }
  }
  return roles.finish();
}
