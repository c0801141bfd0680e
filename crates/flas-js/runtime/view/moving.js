// Moves an element within its container, keeping what the user has done to it.

import { afterRedraw } from "./cards.js";

/** The elements that the user has scrolled. @type {Set<Element>} */
const scrolled = new Set();

/** To remember these costs less than to search each element that is moved. */
export const scrolls = {
  $watch: () => document.addEventListener("scroll", noteScroll, true),
};

/** @param {Event} event */
function noteScroll({ target }) {
  for (const element of scrolled) if (!element.isConnected) scrolled.delete(element);
  if (target instanceof Element) scrolled.add(target);
}

/**
 * @param {HTMLElement & { moveBefore?: (node: Node, next: Node | null) => void }} container
 * @param {HTMLElement} element
 * @param {Node | null} next
 */
export function moveElement(container, element, next) {
  if (container.moveBefore) return container.moveBefore(element, next);
  // To insert it again resets its scroll positions. The redraw gives the focus back itself.
  for (const inner of scrolled) {
    if (!element.contains(inner)) continue;
    const { scrollLeft, scrollTop } = inner;
    afterRedraw.push(() => inner.scrollTo(scrollLeft, scrollTop));
  }
  return void container.insertBefore(element, next);
}
