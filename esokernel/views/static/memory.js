import { find } from "./dom.js";

/** @import { Run } from "./run.js" */

/**
 * One row of memory, filled in from an empty one that has a plain box and a focused box.
 * @param {HTMLElement} empty
 * @param {Run} run
 * @param {number} view
 */
export function memoryRow(empty, { views, titles, rows, boxes }, view) {
  const [title, row, focus] = views[view];
  const [label, hue] = titles[title];
  const element = /** @type {HTMLElement} */ (empty.cloneNode(true));
  const [heading, holder] = /** @type {HTMLElement[]} */ ([...element.children]);
  const [plain, focused] = holder.children;
  heading.textContent = label;
  heading.style.borderColor = find(focused, "span").style.borderColor = hue;
  holder.replaceChildren();
  rows[row].forEach((box, index) => {
    const copy = /** @type {HTMLElement} */ ((index === focus ? focused : plain).cloneNode(true));
    const [value, character = "", caption = ""] = boxes[box];
    find(copy, "bdi").textContent = value;
    find(copy, "small").textContent = character && ` ${character}`;
    find(copy, "sub").textContent = `${caption} `;
    holder.append(copy);
  });
  return element;
}
