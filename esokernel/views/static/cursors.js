// What the player lays over the drawing: cursors, their wakes, and cells that were rewritten.
import { add } from "./dom.js";

/** @import { Frame, Run } from "./run.js" */
/** @typedef {(className: string, spot: number, color?: string) => HTMLElement} Put */

const WAKE_STEPS = 6;

/**
 * @param {HTMLElement} layer
 * @param {Run} run
 * @returns {Put}
 */
export function putterOn(layer, { size: [width, height], xs, ys }) {
  // The size of the drawing's characters, at any scale.
  layer.style.fontSize = `${1500 / width}cqw`;
  return (className, spot, color = "") => {
    const element = add(layer, "div", { className, hidden: spot < 0 });
    const left = `${(100 * xs[spot % xs.length]) / width}%`;
    const top = `${(100 * ys[Math.floor(spot / xs.length)]) / height}%`;
    Object.assign(element.style, { left, top, color });
    return element;
  };
}

/**
 * @param {Put} put
 * @param {Frame[]} past the frames of one recording, up to the one to show
 */
export function drawCursors(put, past) {
  const writes = new Map([...past[0].recording.cells, ...past.flatMap((frame) => frame.writes)]);
  for (const [spot, character] of writes) put("eso-patch", spot).textContent = character;
  const [now, ...earlier] = past.slice(-1 - WAKE_STEPS).reverse();
  earlier.forEach(({ visits }, age) => {
    for (const { spot, hue } of visits) {
      put("eso-wake", spot, hue).style.opacity = `${(WAKE_STEPS - age) * 0.06}`;
    }
  });
  const many = now.visits.some((visit) => visit.number);
  for (const { spot, number, hue, angle, asleep } of now.visits) {
    const ring = put("eso-ring", spot, hue);
    const textContent = `${many && number < 99 ? number + 1 : ""}${asleep ? "z" : ""}`;
    if (angle >= 0) add(ring, "i").style.rotate = `${angle}deg`;
    if (textContent) add(ring, "b", { textContent }).style.background = hue;
  }
}
