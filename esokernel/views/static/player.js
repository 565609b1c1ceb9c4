// Turns a still picture into a player. scripts.py joins these modules into the script that every
// picture carries, so keep each import on one line, and the code short.
import { addControls } from "./controls.js";
import { addLayer, drawCursors, drawWrittenCells } from "./cursors.js";
import { add, find, findAll, reveal } from "./dom.js";
import { memoryRow } from "./memory.js";
import { drawOutput, tieTextToCells } from "./output.js";
import { framesOf, lookUp } from "./run.js";

/** @import { Frame, Run } from "./run.js" */

const NARRATED_CURSORS = 3;

/**
 * @param {Frame} frame
 * @param {Run} run
 */
function narrate({ step, visits }, { steps, cursor }) {
  const count = `Step ${step.toLocaleString("en")} of ${BigInt(steps).toLocaleString("en")}`;
  if (visits.length === 1) return `${count}    ${visits[0].line}`;
  // Only a few cursors get a line, so those that print come first.
  const lines = [...visits]
    .sort((a, b) => +!a.printed - +!b.printed)
    .map(({ pose, line }) => `${cursor} ${pose[0] + 1}: ${line}`);
  return [count, ...lines.slice(0, NARRATED_CURSORS)].join("\n");
}

/**
 * @param {Frame} frame
 * @param {Run} run
 */
function describeGrid({ step, visits }, { cursor, xs, starts }) {
  const [x, start] = lookUp(visits[0]?.spot, [...xs.keys()], starts);
  const place = start ? `. ${cursor} at line ${start[0]}, column ${start[1] + x}` : "";
  return `The grid at step ${step}${place}`;
}

/**
 * @param {HTMLElement} root
 * @param {string} style
 */
function startPlayer(root, style) {
  const [data, viewport, drawing, controls, output, memory, emptyRow] = [
    "recorded script",
    "viewport",
    "drawing",
    "controls",
    "output",
    "memory",
    "recorded>div",
  ].map((name) => find(root, `.eso-${name}`));
  /** @type {Run} */
  const run = JSON.parse(data.textContent);
  const frames = framesOf(run);
  const image = /** @type {HTMLImageElement} */ (find(drawing, "img"));
  const rows = findAll(root, ".eso-steps tbody tr");
  const stillAlt = image.alt;
  const [stillOutput, stillMemory] = [output, memory].map((box) => [...(box?.childNodes ?? [])]);
  const address = image.src.split("#")[0];

  // A page that was saved from the browser has what an earlier start added.
  for (const old of findAll(root, ".eso-layer,.eso-controls>*")) old.remove();
  for (const box of findAll(root, '[style*="overflow:auto"]')) box.tabIndex = 0;
  const [cells, putCell] = addLayer(drawing, run);
  const [layer, put] = addLayer(drawing, run);
  /** @type {HTMLElement[]} */
  const marks = [];
  const bar = add(controls, "div", { className: "eso-player" });
  add(bar, "style", { textContent: style });
  const go = addControls(bar, viewport, frames, show);
  const narration = add(bar, "div", { className: "eso-narration", role: "status" });

  /**
   * @param {number | null} position
   * @param {boolean} playing
   */
  function show(position, playing) {
    const past = position === null ? [] : frames.slice(frames[position].from, position + 1);
    const now = past.at(-1);
    const src = now ? `${address}#playing` : address;
    if (image.src !== src) image.src = src;
    image.alt = now ? describeGrid(now, run) : stillAlt;
    cells.hidden = !now;
    layer.replaceChildren();
    if (now) {
      drawWrittenCells(putCell, past, marks);
      drawCursors(put, past, marks, run);
    }
    if (output) {
      // The output keeps its height, or the controls would move under the pointer.
      output.style.height = now ? output.style.height || getComputedStyle(output).height : "";
      if (now) drawOutput(output, past);
      else output.replaceChildren(...stillOutput);
    }
    memory?.replaceChildren(
      ...(now?.memory.map((at) => memoryRow(emptyRow, run, at)) ?? stillMemory),
    );
    // A screen reader could not keep up with playing, so it hears the step at which that stops.
    narration.ariaLive = playing ? "off" : "polite";
    narration.textContent = now ? narrate(now, run) : "";
    for (const row of rows) row.classList.toggle("eso-now", stepOf(row) === `${now?.step}`);
    reveal(viewport, find(layer, ".eso-ring"));
  }

  /** @param {Element} row */
  const stepOf = (row) => row.firstChild?.textContent ?? "";
  /** @param {string} step */
  function goToStep(step) {
    const position = frames.findIndex((frame) => `${frame.step}` === step);
    if (position >= 0) go(position);
    viewport.focus({ preventScroll: true }); // so that the keys go on from there
  }
  for (const row of rows) row.onclick = () => goToStep(stepOf(row));
  tieTextToCells(root, viewport, put, goToStep);
  // An error's cell may lie beyond the edge of a large grid's box.
  requestAnimationFrame(() => reveal(viewport, find(viewport, '[title$="· error"]')));
}

/**
 * nbclassic runs a script from the page's head, so there it looks for pictures that wait. Only
 * those with `eso-recorded` have data in this script's format. Rename that class if it changes.
 * @param {string} style
 */
export function startPlayers(style) {
  /** @type {HTMLElement | null | undefined} */
  const own = document.currentScript?.closest(".eso-picture");
  const waiting = ".eso-picture:has(.eso-recorded):not(:has(.eso-player))";
  for (const root of own ? [own] : findAll(document, waiting)) startPlayer(root, style);
}
