// What the kernel has said of this cell's run.

/** @import { RangeSet, RangeSetBuilder as Builder, StateEffectType, StateField as Field, Text } from "@codemirror/state" */
/** @import { Preview } from "./protocol" */

const { RangeSetBuilder, RangeValue, StateEffect, StateField } = esokernelHost["@codemirror/state"];

/** @type {StateEffectType<Preview | null>} */
export const setPreview = StateEffect.define();

/**
 * The preview of exactly this text. Any edit takes it away, so that a stale path is never shown.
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

/** What a stretch of cells was to the run. Text that is typed beside it takes no part. */
class Role extends RangeValue {
  startSide = 1;
  endSide = -1;

  /** @param {"command" | "string" | "unused"} name */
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
    return preview ? rolesIn(transaction.newDoc, preview) : roles.map(transaction.changes);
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
function rolesIn(doc, { path, strings = [], error, whole }) {
  /** @type {Builder<Role>} */
  const roles = new RangeSetBuilder();
  if (!path) return roles.finish();
  /** @type {Map<string, Role["name"]>} */
  const ran = new Map(path.map(([from]) => [`${from}`, "command"]));
  if (error) ran.set(`${error.line},${error.column}`, "command");
  for (const place of strings) ran.set(`${place}`, "string");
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
