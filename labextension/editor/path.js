// The run's path, drawn under the text of the cell being edited.
//
// It is a pale band as wide as a cell, since a thin line would be confused with `_`, `-` or `|`.
// Arrowheads show the direction in blank cells, and where the cursor leaves by an edge and comes
// back. A skip or a jump is a thin arc, and a cell that the program writes has a frame.

/** @import { Text } from "@codemirror/state" */
/** @import { Move, Pair, Preview } from "./protocol" */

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
    // A program can fail in a row that it has written itself, far from its text.
    const isNear =
      error && error.line <= view.state.doc.lines && error.column <= view.state.doc.length;
    const overlays = isNear ? [Overlay.styled(view, error, "esoedit-error")] : [];
    if (!path?.length) return overlays;
    const places = path.flatMap(([from, , to]) => [from, to ?? from]);
    const height = Math.max(...places.map(([line]) => line));
    const width = Math.max(...places.map(([, column]) => column + 1));
    const make = () => drawing(view.state.doc, preview, width, height);
    return [new Overlay(view, { line: 1, column: 0, width, height }, path, make), ...overlays];
  },
});

/**
 * An SVG whose unit is one cell, and in which each cell's centre is at its column and line.
 * @param {Text} doc
 * @param {Preview} preview
 * @param {number} width
 * @param {number} height
 */
function drawing(doc, preview, width, height) {
  const { path = [], exits = [], entries = [], jumps = [], written = [] } = preview;
  const inBlanks = path.flatMap(([from, way]) =>
    way && hasArrow(doc, from, way) ? arrow(from, way) : [],
  );
  const across = jumps.filter((jump) => !isInLine(jump));
  const atEdges = [
    ...exits.map(([cell, way]) => arrow(cell, way, 1)),
    ...entries.map(([cell, way]) => arrow(cell, way, -1)),
    ...across.map(([from, to]) => arrow(to, [Math.sign(to[0] - from[0]), 0], -0.75)),
  ];
  const svg = svgElement("svg", {
    viewBox: `-0.5 0.5 ${width} ${height}`,
    preserveAspectRatio: "none",
  });
  svg.append(
    svgElement("path", { class: "esoedit-band", d: path.map(band).join("") }),
    svgElement("path", { class: "esoedit-arrows", d: inBlanks.join("") }),
    svgElement("path", { class: "esoedit-edges", d: atEdges.join("") }),
    svgElement("path", { class: "esoedit-skips", d: jumps.filter(isInLine).map(arc).join("") }),
    svgElement("path", { class: "esoedit-jumps", d: across.map(curve).join("") }),
    svgElement("path", { class: "esoedit-written", d: written.map(box).join("") }),
  );
  const holder = document.createElement("div");
  holder.append(svg);
  return holder;
}

/**
 * For a jump or a wrap, the band stops at the edges of the two cells.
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
 * @param {Pair} place
 * @param {Pair} direction
 */
function hasArrow(doc, [line, column], [down]) {
  const row = rowAt(doc, line);
  if (down) return !row[column]?.trim();
  return column % 2 === 0 && [-1, 0, 1].every((side) => !row[column + side]?.trim());
}

/**
 * @param {Pair} place
 * @param {Pair} direction
 * @param {number} side 1 puts it just ahead of the cell, and -1 just behind
 */
function arrow([line, column], [down, right], side = 0) {
  // A cell is about twice as high as it is wide.
  const [x, y] = side ? [0.24, 0.11] : [0.2, 0.1];
  const tip = `${column + right * (x + side * (0.5 + x))} ${line + down * (y + side * (0.45 + y))}`;
  return `M${tip}l${(-2 * right - down) * x} ${(-2 * down + right) * y}l${2 * down * x} ${-2 * right * y}z`;
}

/** @param {[Pair, Pair]} jump */
function isInLine([from, to]) {
  return from[0] === to[0] || from[1] === to[1];
}

/**
 * A jump to another row and column. It is dotted, since it must cross the text between.
 * @param {[Pair, Pair]} jump
 */
function curve([from, to]) {
  /** @type {Pair} */
  const way = [Math.sign(to[0] - from[0]), 0];
  const [start, end] = [point(from, way, 0.4), point(to, way, -0.5)];
  return `M${start}C${point(from, way, 0.8)} ${point(to, way, -0.9)} ${end}`;
}

/** @param {[Pair, string]} written */
function box([[line, column]]) {
  return `M${column - 0.5} ${line - 0.42}h1v0.84h-1z`;
}

/**
 * A skip's arc joins the tops of its two cells or, within a column, their right sides.
 * @param {[Pair, Pair]} jump
 */
function arc([from, to]) {
  /** @type {Pair} */
  const side = from[1] === to[1] ? [0, 1.5] : [-1, 0];
  const [near, far] = [0.3, 0.56].map((reach) => [from, to].map((end) => point(end, side, reach)));
  return `M${near[0]}C${far[0]} ${far[1]} ${near[1]}`;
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
