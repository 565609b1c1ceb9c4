// Text that knows its origin has `data-from="SPOT STEP"`, both in the still picture and in play.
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
 * @param {Put} put
 * @param {(step: string) => void} goToStep
 */
export function tieTextToCells(root, put, goToStep) {
  /** @param {Event} event */
  const origin = ({ target }) => /** @type {HTMLElement} */ (target).dataset?.from?.split(" ");
  root.onpointerover = root.onpointerleave = (event) => {
    root.querySelector(".eso-source")?.remove();
    const spot = origin(event)?.[0];
    if (spot) reveal(find(root, ".eso-viewport"), put("eso-source", Number(spot)));
  };
  root.onclick = (event) => {
    const step = origin(event)?.[1];
    if (step) goToStep(step);
  };
}
