// Which key gives which of grid mode's commands.

/** @import { Heading } from "../protocol" */
/** @import { GridCommand } from "./caret.js" */

import { atCaret } from "./caret.js";
import { extend, head, step, toRowEnd, toRowStart } from "./moving.js";
import {
  clearSelection,
  deleteColumn,
  deleteRow,
  insertColumn,
  insertRow,
  moveSelection,
} from "./rectangles.js";
import { DIRECTIONS } from "./sheet.js";
import { newRow, retrace } from "./typing.js";

/** @type {Record<string, GridCommand>} */
export const BINDINGS = {
  ...arrow("ArrowRight", "right", insertColumn),
  ...arrow("ArrowLeft", "left", deleteColumn),
  ...arrow("ArrowDown", "down", insertRow),
  ...arrow("ArrowUp", "up", deleteRow),
  Home: toRowStart,
  End: toRowEnd,
  Enter: atCaret(newRow),
  Backspace: retrace,
  "Shift-Backspace": retrace,
  "Mod-Backspace": retrace,
  "Alt-Backspace": retrace,
  Delete: clearSelection,
  "Mod-Delete": clearSelection,
  "Alt-Delete": clearSelection,
};

/**
 * @param {string} key
 * @param {Heading} way
 * @param {GridCommand} reshape pushes or pulls the rest of the grid that way
 */
function arrow(key, way, reshape) {
  const [move, turn] = [moveSelection(DIRECTIONS[way]), head(way)];
  return {
    [key]: step(way),
    [`Shift-${key}`]: extend(way),
    [`Alt-${key}`]: atCaret((state, { anchor }) => (anchor ? move : turn)(state)),
    [`Shift-Alt-${key}`]: reshape,
  };
}
