// Keeps the user's place in a Crobag as entries come and go around it.

import { afterRedraw } from "./cards.js";

/** @import { Slot } from "./slot.js" */
/** @import { View } from "./view.js" */

/**
 * The element that scrolls when one is scrolled: itself or the nearest ancestor that can.
 * @param {Element} start
 */
export function scrollerOf(start) {
  if (!document.defaultView) return null;
  /** @type {Element | null} */
  let element = start;
  for (; element !== null; element = element.parentElement) {
    if (/auto|scroll/.test(getComputedStyle(element).overflowY)) return element;
  }
  return null;
}

/**
 * Notes where a container is scrolled to, before its views change, and goes back there afterwards.
 * @param {Slot} slot
 */
export function keepScrollPlace({ element, views }) {
  const scroller = scrollerOf(element);
  if (scroller !== null && views.length > 0) afterRedraw.push(placeAmong(scroller, views));
  else if (views.length === 0) afterRedraw.push(firstPlace(element, scroller));
}

/**
 * @param {Element} container
 * @param {Element | null} scroller Null, too, if the container is not in the page yet.
 */
function firstPlace(container, scroller) {
  const distance = scroller ? distanceFromEnd(scroller) : 0;
  return () => {
    const found = scrollerOf(container);
    if (found === null || container.firstChild === null) return;
    const wish = getComputedStyle(container).getPropertyValue("--flas-scroll-to").trim();
    if (wish !== "first-item") scrollFromEnd(found, distance);
  };
}

/**
 * @param {Element} scroller
 * @param {View[]} views
 * @returns {() => void}
 */
function placeAmong(scroller, views) {
  const top = scroller.getBoundingClientRect().top + scroller.clientTop;
  const { clientHeight, scrollTop } = scroller;
  if (bounds(views[views.length - 1]).top < top + clientHeight) {
    const distance = distanceFromEnd(scroller);
    return () => scrollFromEnd(scroller, distance);
  }
  const middle = top + clientHeight / 2;
  const anchor =
    bounds(views[0]).bottom > top ? null : views.find((view) => bounds(view).bottom >= middle);
  const anchorTop = anchor ? bounds(anchor).top : 0;
  return () => {
    const shift = anchor && !anchor.removed ? bounds(anchor).top - anchorTop : null;
    scroller.scrollTop = shift === null ? scrollTop : scroller.scrollTop + shift;
  };
}

/** @param {View} view */
function bounds(view) {
  return view.element.getBoundingClientRect();
}

/** @param {Element} scroller */
function distanceFromEnd(scroller) {
  return scroller.scrollHeight - scroller.clientHeight - scroller.scrollTop;
}

/**
 * @param {Element} scroller
 * @param {number} distance
 */
function scrollFromEnd(scroller, distance) {
  scroller.scrollTop = scroller.scrollHeight - scroller.clientHeight - distance;
}
