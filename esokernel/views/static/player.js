// Turns a still picture into a player. scripts.py joins these modules into the script that every
// picture carries, so keep each import on one line, and the code short.
import { addControls } from "./controls.js";
import { drawCursors, putterOn } from "./cursors.js";
import { add, find, reveal } from "./dom.js";
import { memoryRow } from "./memory.js";
import { drawOutput, tieTextToCells } from "./output.js";
import { framesOf } from "./run.js";

/** @import { Frame, Run } from "./run.js" */

const AT_REST = "The memory at the end. Play to watch it change.";
const NARRATED_CURSORS = 3;

/**
 * @param {Frame} frame
 * @param {Run} run
 */
function narrate({ step, visits }, { steps }) {
  const count = `Step ${step.toLocaleString("en")} of ${BigInt(steps).toLocaleString("en")}`;
  if (visits.length === 1) return `${count}    ${visits[0].line}`;
  const lines = visits.map(({ number, line }) => `Minotaur ${number + 1}: ${line}`);
  return [count, ...lines.slice(0, NARRATED_CURSORS)].join("\n");
}

/**
 * @param {HTMLElement} root
 * @param {string} style
 */
function startPlayer(root, style) {
  /** @type {Run} */
  const run = JSON.parse(find(root, "script[type]").textContent ?? "");
  const frames = framesOf(run);
  const [viewport, image, output, memory, emptyRow] = [
    ".eso-viewport",
    ".eso-drawing img",
    ".eso-output",
    ".eso-memory",
    "[hidden] .eso-memory-row",
  ].map((selector) => find(root, selector));
  const rows = Array.from(root.querySelectorAll("tbody tr"));
  const stillOutput = Array.from(output.childNodes);
  const stillMemory = Array.from(memory.children);
  const address = image.getAttribute("src")?.split("#")[0];

  // A page that was saved from the browser has what an earlier start added.
  for (const old of Array.from(root.querySelectorAll(".eso-layer,.eso-player"))) old.remove();
  const layer = add(find(root, ".eso-drawing"), "div", { className: "eso-layer" });
  const put = putterOn(layer, run);
  const bar = add(root, "div", { className: "eso-player" });
  memory.before(bar);
  add(bar, "style", { textContent: style });
  const go = addControls(bar, viewport, frames.length - 1, show);
  const narration = add(bar, "div", { className: "eso-narration", textContent: AT_REST });

  /** @param {number | null} position */
  function show(position) {
    const past = position === null ? [] : frames.slice(frames[position].from, position + 1);
    const now = past.at(-1);
    const src = now ? `${address}#playing` : `${address}`;
    if (image.getAttribute("src") !== src) image.setAttribute("src", src);
    layer.replaceChildren();
    if (now) drawCursors(put, past);
    // The output keeps its height, or the controls would move under the pointer.
    output.style.height = now ? output.style.height || getComputedStyle(output).height : "";
    if (now) drawOutput(output, past);
    else output.replaceChildren(...stillOutput);
    memory.replaceChildren(
      ...(now?.memory.map((at) => memoryRow(emptyRow, run, at)) ?? stillMemory),
    );
    narration.textContent = now ? narrate(now, run) : AT_REST;
    for (const row of rows) row.classList.toggle("eso-now", stepOf(row) === `${now?.step}`);
    reveal(viewport, layer.querySelector(".eso-ring"));
  }

  /** @param {Element} row */
  const stepOf = (row) => row.firstChild?.textContent ?? "";
  /** @param {string} step */
  function goToStep(step) {
    const position = frames.findIndex((frame) => `${frame.step}` === step);
    if (position >= 0) go(position);
    viewport.focus({ preventScroll: true }); // so that the keys go on from there
  }
  for (const row of rows) row.addEventListener("click", () => goToStep(stepOf(row)));
  tieTextToCells(root, put, goToStep);
  // An error's cell may lie beyond the edge of a large grid's box.
  const failed = viewport.querySelector('[title$="· error"]');
  if (failed) requestAnimationFrame(() => reveal(viewport, failed));
}

/**
 * nbclassic runs a script from the page's head, so there it looks for pictures that wait.
 * @param {string} style
 */
export function startPlayers(style) {
  const own = document.currentScript?.closest(".eso-picture");
  const waiting = ".eso-picture:has(>script[type]):not(:has(>.eso-player))";
  for (const root of own ? [own] : Array.from(document.querySelectorAll(waiting))) {
    startPlayer(/** @type {HTMLElement} */ (root), style);
  }
}
