/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export function find(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export const findAll = (parent, selector) =>
  /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);

/**
 * Scroll the viewport alone; scrollIntoView would move the page too.
 * @param {Element} viewport
 * @param {Element | null} cell
 */
export function reveal(viewport, cell) {
  if (!cell?.clientWidth) return;
  const inner = cell.getBoundingClientRect();
  const outer = viewport.getBoundingClientRect();
  /** @type {(before: number, after: number) => number} */
  const lack = (before, after) => Math.min(0, before - 50) + Math.max(0, after + 50);
  viewport.scrollBy(
    lack(inner.left - outer.left, inner.right - outer.right),
    lack(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}
