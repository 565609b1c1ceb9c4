// A piece of output or input has `data-from="SPOT STEP"` if its cell and step are known.
import { add, find, reveal } from "./dom.js";

/** @import { Put } from "./cursors.js" */
/** @import { Frame } from "./run.js" */

/**
 * @param {HTMLElement} output
 * @param {Frame[]} past the frames of one recording, up to the one to show
 */
export function drawOutput(output, past) {
  output.replaceChildren(past[0].recording.output);
  for (const { step, visits } of past) {
    for (const { spot, printed } of visits) {
      if (printed) add(output, "span", { textContent: printed }).dataset.from = `${spot} ${step}`;
    }
  }
  output.scrollTop = output.scrollHeight;
}

/**
 * Pointing at a text marks its cell, and a click goes to its step.
 * @param {HTMLElement} root
 * @param {HTMLElement} viewport
 * @param {Put} put
 * @param {(step: string) => void} goToStep
 */
export function tieTextToCells(root, viewport, put, goToStep) {
  /** @param {Event} event */
  const origin = ({ target }) => /** @type {HTMLElement} */ (target).dataset?.from?.split(" ");
  root.onpointerover = root.onpointerleave = (event) => {
    find(root, ".eso-source")?.remove();
    const spot = origin(event)?.[0];
    if (spot) reveal(viewport, put("source", Number(spot)));
  };
  root.onclick = (event) => {
    const step = origin(event)?.[1];
    if (step) goToStep(step);
  };
}
