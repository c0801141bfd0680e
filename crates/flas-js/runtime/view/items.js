// Containers that show one value, a list or a Crobag.

import { apply1 } from "../core/apply.js";
import { caught } from "../core/failure.js";
import { Cons } from "../core/list.js";
import { shapeOf } from "../core/shape.js";
import { currentDepth, force, restoreDepth } from "../core/thunk.js";
import { isUnset } from "../core/unset.js";
import { reconcile } from "./reconcile.js";
import { placeFirstItems } from "./scrollable.js";
import { claimSlot } from "./slot.js";
import { drawView, logFailure, showChain, templateOf } from "./view.js";

/** @import { PartialCall } from "../core/apply.js" */
/** @import { Code } from "../core/thunk.js" */
/** @import { Crobag } from "../builtins/crobag.js" */
/** @import { Wanted } from "./reconcile.js" */
/** @import { Slot } from "./slot.js" */
/** @import { Chain } from "./view.js" */

/** @typedef {Code | PartialCall} Chooser A function value from an item to its chain. */

/**
 * @param {Slot} slot
 * @param {unknown} value
 * @param {Chooser} choose
 */
export function showItem(slot, value, choose) {
  showChain(slot, value, isUnset(value) ? null : chainFor(choose, value));
}

/**
 * @param {Slot} slot
 * @param {unknown} items
 * @param {Chooser} choose
 */
export function showItems(slot, items, choose) {
  const bag = (slot.bag = asCrobag(items));
  if (bag === null) showList(slot, items, choose);
  else showCrobag(slot, bag, choose);
}

/**
 * Tells a Crobag from a list without importing the class, which few programs need.
 * @param {unknown} value
 */
export function asCrobag(value) {
  return shapeOf(value)?.kind === "object" ? /** @type {Crobag} */ (value) : null;
}

/**
 * Items are known by identity. While they are in the places that they were, they are just redrawn.
 * @param {Slot} slot
 * @param {unknown} cells
 * @param {Chooser} choose
 */
function showList(slot, cells, choose) {
  const { views } = slot;
  const wanted = nothingWanted();
  let kept = 0;
  for (let cell = cells; cell instanceof Cons; cell = force(cell.tail)) {
    const chain = tryChain(choose, cell.head);
    if (chain === null) continue;
    const item = force(cell.head);
    const view = kept < views.length && wanted.keys.length === 0 ? views[kept] : null;
    if (view !== null && view.key === item && namesSameTemplate(view.chain, chain)) {
      drawView(view, chain, false);
      kept++;
    } else {
      want(wanted, item, chain);
    }
  }
  claimSlot(slot, "views");
  if (views.length === 0 && wanted.keys.length > 0) placeFirstItems(slot.element);
  reconcile(slot, kept, wanted, true);
}

/**
 * It saves looking the template up.
 * @param {Chain} one
 * @param {Chain} other
 */
function namesSameTemplate(one, other) {
  return one[0] === other[0] && one[1] === other[1];
}

/**
 * @param {Slot} slot
 * @param {Crobag} bag
 * @param {Chooser} choose
 */
function showCrobag(slot, bag, choose) {
  const wanted = nothingWanted();
  bag.keys.forEach((key, index) => {
    const chain = tryChain(choose, bag.values[index]);
    if (chain !== null) want(wanted, key, chain);
  });
  claimSlot(slot, "views");
  bag.$keepScrollPlace(slot);
  reconcile(slot, 0, wanted, false);
}

/**
 * An item that is unset or fails is left out, and the others are still shown.
 * @param {Chooser} choose
 * @param {unknown} item Lazy.
 */
function tryChain(choose, item) {
  const level = currentDepth();
  try {
    const value = force(item);
    return isUnset(value) ? null : chainFor(choose, value);
  } catch (thrown) {
    restoreDepth(level);
    logFailure(caught(thrown));
    return null;
  }
}

/**
 * @param {Chooser} choose
 * @param {unknown} item
 */
function chainFor(choose, item) {
  return /** @type {Chain} */ (apply1(choose, item));
}

/** @returns {Wanted} */
export function nothingWanted() {
  return { keys: [], chains: [], templates: [] };
}

/**
 * @param {Wanted} wanted
 * @param {unknown} key
 * @param {Chain} chain
 */
function want(wanted, key, chain) {
  wanted.keys.push(key);
  wanted.chains.push(chain);
  wanted.templates.push(templateOf(chain));
}
