// What the player lays over the drawing: cursors, their wakes, and the cells that they write.
import { add } from "./dom.js";
import { lookUp } from "./run.js";

/** @import { Frame, Run } from "./run.js" */
/** @typedef {(kind: string, spot: number, color?: string) => HTMLElement} Put */

const WAKE_STEPS = 6;

/**
 * Adds a layer over the drawing, and returns the function that puts a mark on it.
 * @param {HTMLElement} drawing
 * @param {Run} run
 * @returns {[HTMLElement, Put]}
 */
export function addLayer(drawing, { size: [width, height], xs, ys }) {
  const layer = add(drawing, "div", { className: "eso-layer", ariaHidden: "true" });
  // The size of the drawing's characters, at any scale.
  layer.style.fontSize = `${1500 / width}cqw`;
  return [
    layer,
    (kind, spot, color = "") => {
      const mark = add(layer, "div", { className: `eso-${kind}`, hidden: spot < 0 });
      const [x, y] = lookUp(spot, xs, ys);
      const [left, top] = [`${(100 * x) / width}%`, `${(100 * y) / height}%`];
      Object.assign(mark.style, { left, top, color });
      return mark;
    },
  ];
}

/**
 * There can be thousands of written cells, so their marks are kept, and changed only if need be.
 * @param {Put} put
 * @param {Frame[]} past the frames of one recording, up to the one to show
 * @param {HTMLElement[]} marks by spot
 */
export function drawWrittenCells(put, past, marks) {
  const writes = [...past[0].recording.cells, ...past.flatMap((frame) => frame.writes)];
  for (const [spot, text, look] of new Map(writes.map((write) => [write[0], write])).values()) {
    marks[spot] ??= put("written", spot);
    if (marks[spot].textContent !== text) marks[spot].textContent = text;
    marks[spot].className = `eso-written eso-look${look}`;
  }
}

/**
 * @param {Put} put
 * @param {Frame[]} past the frames of one recording, up to the one to show
 * @param {HTMLElement[]} marks those of the written cells
 * @param {Run} run
 */
export function drawCursors(put, past, marks, { xs, ys }) {
  const [now, ...earlier] = past.slice(-1 - WAKE_STEPS).reverse();
  earlier.forEach(({ visits }, age) => {
    for (const { spot, pose } of visits) {
      put("wake", spot, pose[1]).style.opacity = `${(WAKE_STEPS - age) * 0.06}`;
    }
  });
  const many = now.visits.some(({ pose }) => pose[0]);
  for (const { spot, pose, touched } of now.visits) {
    const [number, hue, angle, asleep] = pose;
    const ring = spot < 0 ? put("ring eso-beyond", -2 - spot, hue) : put("ring", spot, hue);
    const textContent = `${many && number < 99 ? number + 1 : ""}${asleep ? "z" : ""}`;
    if (angle >= 0) add(ring, "i").style.rotate = `${angle}deg`;
    if (textContent) add(ring, "b", { textContent }).style.background = hue;
    if (touched < 0) continue;
    const color = now.writes.some(([at]) => at === touched) ? "#d9730d" : "#a05af0";
    const [[x, y], [toX, toY]] = [spot, touched].map((at) => lookUp(at, xs, ys));
    put("touched", touched, color).style.minWidth = `${marks[touched]?.offsetWidth + 6}px`;
    // One em is 15 pixels of the drawing.
    Object.assign(add(put("pointer", spot, color), "i").style, {
      width: `${Math.hypot(toX - x, toY - y) / 15}em`,
      rotate: `${Math.atan2(toY - y, toX - x)}rad`,
    });
  }
}
