// The run's path, drawn under the text of the cell being edited.
//
// It is a pale band as wide as a cell, since a thin line would hide or fake `,` `.` `_` and `-`.
// Only cells that are blank get a mark of their own, which shows the direction.

/** @import { Text } from "@codemirror/state" */
/** @import { Move, Pair } from "./protocol" */

import { Overlay } from "./columns.js";
import { context } from "./context.js";
import { rowAt } from "./places.js";
import { shownPreview } from "./preview.js";

const { layer } = esokernelHost["@codemirror/view"];

export const livePath = layer({
  above: false,
  class: "esoedit-path",
  update: ({ startState, state }) =>
    shownPreview(startState) !== shownPreview(state) ||
    startState.facet(context) !== state.facet(context),
  markers(view) {
    const preview = shownPreview(view.state);
    if (!preview || !view.state.facet(context).active) return [];
    const { path, error } = preview;
    const overlays = error ? [Overlay.styled(view, error, "esoedit-error")] : [];
    if (!path?.length) return overlays;
    const places = path.flatMap(([from, , to]) => [from, to ?? from]);
    const height = Math.max(...places.map(([line]) => line));
    const width = Math.max(...places.map(([, column]) => column + 1));
    const make = () => drawing(view.state.doc, path, width, height);
    return [new Overlay(view, { line: 1, column: 0, width, height }, path, make), ...overlays];
  },
});

/**
 * An SVG whose unit is one cell, and in which each cell's centre is at its column and line.
 * @param {Text} doc
 * @param {Move[]} path
 * @param {number} width
 * @param {number} height
 */
function drawing(doc, path, width, height) {
  const arrows = path.filter((move) => hasArrow(doc, move)).map(arrow);
  const svg = svgElement("svg", {
    viewBox: `-0.5 0.5 ${width} ${height}`,
    preserveAspectRatio: "none",
  });
  svg.append(
    svgElement("path", { class: "esoedit-band", d: path.map(band).join("") }),
    svgElement("path", { class: "esoedit-arrows", d: arrows.join("") }),
  );
  const holder = document.createElement("div");
  holder.append(svg);
  return holder;
}

/**
 * A jump or a wrap is drawn as far as the edge of each cell.
 * @param {Move} move
 */
function band([from, direction, to]) {
  if (!direction) return `M${point(from)}h0`;
  if (to && Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]) === 1) {
    return `M${point(from)}L${point(to)}`;
  }
  const leaves = `M${point(from)}L${point(from, direction, 0.1)}`;
  return to ? `${leaves}M${point(to)}L${point(to, direction, -0.1)}` : leaves;
}

/**
 * Arrowheads keep clear of characters, and along a row they are in every other cell.
 * @param {Text} doc
 * @param {Move} move
 */
function hasArrow(doc, [[line, column], direction]) {
  const row = rowAt(doc, line);
  if (direction?.[0]) return !row[column]?.trim();
  return column % 2 === 0 && [-1, 0, 1].every((side) => !row[column + side]?.trim());
}

/** @param {Move} move */
function arrow([from, direction]) {
  if (!direction) return "";
  const [down, right] = direction;
  // A cell is about twice as high as it is wide.
  const [x, y] = [0.2, 0.1];
  const tip = `${from[1] + right * x} ${from[0] + down * y}`;
  return `M${tip}l${(-2 * right - down) * x} ${(-2 * down + right) * y}l${2 * down * x} ${-2 * right * y}z`;
}

/**
 * @param {Pair} place
 * @param {Pair} direction
 */
function point([line, column], [down, right] = [0, 0], distance = 0) {
  return `${column + right * distance} ${line + down * distance}`;
}

/**
 * @param {string} name
 * @param {Record<string, string>} attributes
 */
function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}
