import { find } from "./dom.js";

/** @import { Run } from "./run.js" */

/**
 * One row of memory, filled in from an empty one that has a plain box and a focused box.
 * @param {HTMLElement} empty
 * @param {Run} run
 * @param {number} view
 */
export function memoryRow(empty, { views, texts, rows, boxes }, view) {
  const [label, hue, row, focus] = views[view];
  const element = /** @type {HTMLElement} */ (empty.cloneNode(true));
  const [title, holder] = /** @type {HTMLElement[]} */ (Array.from(element.children));
  const [plain, focused] = Array.from(holder.children);
  title.textContent = texts[label];
  title.style.borderColor = find(focused, "span").style.borderColor = texts[hue];
  holder.replaceChildren();
  rows[row].forEach((box, index) => {
    const copy = /** @type {HTMLElement} */ ((index === focus ? focused : plain).cloneNode(true));
    const [value, character, caption] = boxes[box];
    find(copy, "bdi").textContent = value;
    find(copy, "small").textContent = character && ` ${character}`;
    find(copy, "sub").textContent = caption;
    holder.append(copy);
  });
  return element;
}
