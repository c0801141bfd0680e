// The cards that are on show, and the redraw of those that have changed.

import { environment } from "../actors/environment.js";
import { markChanged } from "../actors/queue.js";
import { page } from "./events.js";
import { View, drawView, showChain } from "./view.js";

/** @import { Actor, Self } from "../actors/actor.js" */
/** @import { Slot } from "./slot.js" */
/** @import { Template } from "./template.js" */
/** @import { Chain } from "./view.js" */

/**
 * The element that a card is shown in. It is there even if the card has no template.
 * @type {Template}
 */
export const frameTemplate = {
  tree: ["div", []],
  isFrame: true,
  bindings: [{ field: null, kind: "container", path: [], code: drawFrame }],
};

/** The frames on show, outer ones first. A card that is shown twice has two. @type {Set<View>} */
export const frames = new Set();

/** Jobs for the end of the redraw in progress, when the page is whole again. */
export const afterRedraw = /** @type {(() => void)[]} */ ([]);

/** Is told, after a redraw, of the frames that it took off the page. */
export const frameWatcher = { onGone: /** @type {((gone: View[]) => void) | null} */ (null) };

/**
 * @param {Self} self
 * @param {Slot} slot
 * @param {Chain} chain
 */
function drawFrame(self, slot, chain) {
  showChain(slot, self, chain[1] === "" || self.$actor.closed ? null : chain);
}

/**
 * The chain of a card's main template.
 * @param {Self} card
 * @returns {Chain}
 */
export function mainChain(card) {
  return [card, Object.keys(card.$definition.templates ?? {})[0] ?? ""];
}

/**
 * Shows a card, or an object's template, at the end of an element, from the next redraw on.
 * @param {Element} host
 * @param {Chain} chain
 */
export function mount(host, chain) {
  const frame = new View(frameTemplate, chain, null, chain[0]);
  environment.redraw = redraw;
  host.insertBefore(frame.element, null);
  frames.add(frame);
  markChanged(chain[0].$actor);
  return frame;
}

/** @param {Set<Actor | null>} changed */
function redraw(changed) {
  const { listens } = page;
  const focused = /** @type {HTMLElement | null} */ (document.activeElement);
  page.listens = false;
  try {
    drawFrames(changed);
    // An element loses the focus if it is moved, in a browser without `moveBefore`.
    if (focused !== document.activeElement) focused?.focus({ preventScroll: true });
  } finally {
    page.listens = listens;
  }
  for (const job of afterRedraw.splice(0)) job();
  // Finding these here saves every removal of a row from searching the row for cards.
  const gone = [...frames].filter((frame) => !isOnShow(frame));
  for (const frame of gone) frames.delete(frame);
  if (gone.length > 0) frameWatcher.onGone?.(gone);
}

/** @param {Set<Actor | null>} changed */
function drawFrames(changed) {
  // A copy, because the frames that a punnet adds on the way are drawn already.
  for (const frame of Array.from(frames)) {
    const isStale = changed.has(null) || changed.has(frame.chain[0].$actor);
    if (isStale && isOnShow(frame)) drawView(frame, frame.chain, false);
  }
}

/** @param {View} start */
function isOnShow(start) {
  /** @type {View | undefined} */
  let view = start;
  while (view && !view.removed) view = view.parent?.view;
  return view === undefined;
}
