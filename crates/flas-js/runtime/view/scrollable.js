// Where a list in an element of the class `flas-scrollable` is scrolled to when it is first filled.

import { afterRedraw } from "./cards.js";

/** @param {Element} container */
export function placeFirstItems(container) {
  if (!document.defaultView) return;
  afterRedraw.push(() => {
    const scroller = container.closest(".flas-scrollable");
    if (scroller === null) return;
    // A list inside an item must not move the list that it is in.
    if (!isOutermostList(container, scroller)) return;
    const wish = getComputedStyle(scroller).getPropertyValue("--flas-scroll-to").trim();
    if (wish === "last-item") scroller.scrollTop = scroller.scrollHeight;
    else if (wish === "first-item") scroller.scrollTop = 0;
  });
}

/**
 * @param {Element} container
 * @param {Element} scroller
 */
function isOutermostList(container, scroller) {
  const outer = container.parentElement?.closest("[data-flas-container]");
  return !outer || !scroller.contains(outer);
}
