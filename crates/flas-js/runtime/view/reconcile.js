// Brings a slot's views into line with a new sequence, with the fewest changes to the DOM.

import { watch } from "./events.js";
import { moveElement, scrolls } from "./moving.js";
import { emptySlot } from "./slot.js";
import { View, drawView } from "./view.js";

/** @import { Slot } from "./slot.js" */
/** @import { Template } from "./template.js" */
/** @import { Chain } from "./view.js" */

/**
 * The views that a slot should have, as parallel arrays.
 * @typedef {object} Wanted
 * @property {unknown[]} keys
 * @property {Chain[]} chains
 * @property {Template[]} templates
 */

const NONE = -1;

/**
 * @param {Slot} slot
 * @param {number} kept How many of the first views are right, and drawn, already.
 * @param {Wanted} wanted Those that follow them.
 * @param {boolean} recycles Whether a view that is no longer wanted may show a new item instead.
 */
export function reconcile(slot, kept, wanted, recycles) {
  if (kept === slot.views.length && wanted.keys.length === 0) return;
  const old = slot.views.slice(kept);
  const sources = matchKeys(old, wanted);
  const used = new Uint8Array(old.length);
  for (let index = 0; index < sources.length; index++) {
    if (sources[index] !== NONE) used[sources[index]] = 1;
  }
  if (recycles) matchLeftovers(old, wanted, sources, used);
  const views = drawAll(slot, old, wanted, sources);
  if (kept === 0 && !used.includes(1)) emptySlot(slot);
  else removeUnused(old, used);
  place(slot.element, views, sources);
  slot.views = slot.views.slice(0, kept).concat(views);
}

/**
 * For each wanted view, the index of the old one with its key, or `NONE`.
 * @param {View[]} old
 * @param {Wanted} wanted
 */
function matchKeys(old, { keys, templates }) {
  const sources = new Int32Array(keys.length).fill(NONE);
  /** @type {(source: number, index: number) => boolean} */
  const fits = (source, index) =>
    old[source].key === keys[index] && old[source].template === templates[index];
  // An insertion or a removal leaves the end as it was, which needs no table.
  let oldEnd = old.length;
  let end = keys.length;
  while (oldEnd > 0 && end > 0 && fits(oldEnd - 1, end - 1)) sources[--end] = --oldEnd;
  if (oldEnd === 0 || end === 0) return sources;
  // Nor do the items that are where they were, as most are after a swap or a change to a few.
  for (let index = Math.min(oldEnd, end) - 1; index >= 0; index--) {
    if (fits(index, index)) sources[index] = index;
  }
  // A key may be repeated, so the table holds the first of a linked list of indexes.
  const first = /** @type {Map<unknown, number>} */ (new Map());
  const next = new Int32Array(oldEnd);
  for (let source = oldEnd - 1; source >= 0; source--) {
    if (source < end && sources[source] === source) continue;
    next[source] = first.get(old[source].key) ?? NONE;
    first.set(old[source].key, source);
  }
  for (let index = 0; index < end; index++) {
    if (sources[index] !== NONE) continue;
    const source = first.get(keys[index]) ?? NONE;
    if (source === NONE || !fits(source, index)) continue;
    sources[index] = source;
    first.set(keys[index], next[source]);
  }
  return sources;
}

/**
 * Gives new items the views of departed ones, in order. A changed copy of a struct so gets the
 * elements, and the focus, of the one that it replaces.
 * @param {View[]} old
 * @param {Wanted} wanted
 * @param {Int32Array} sources
 * @param {Uint8Array} used
 */
function matchLeftovers(old, wanted, sources, used) {
  if (!sources.includes(NONE)) return;
  const spare = /** @type {Map<Template, number[]>} */ (new Map());
  for (let source = old.length - 1; source >= 0; source--) {
    if (used[source]) continue;
    const { template } = old[source];
    if (spare.get(template)?.push(source) === undefined) spare.set(template, [source]);
  }
  for (let index = 0; spare.size > 0 && index < sources.length; index++) {
    const source = sources[index] === NONE ? spare.get(wanted.templates[index])?.pop() : undefined;
    if (source === undefined) continue;
    sources[index] = source;
    used[source] = 1;
  }
}

/**
 * New views are drawn before they are in the page, where each write would cost more.
 * @param {Slot} slot
 * @param {View[]} old
 * @param {Wanted} wanted
 * @param {Int32Array} sources
 */
function drawAll(slot, old, { keys, chains, templates }, sources) {
  return chains.map((chain, index) => {
    const source = sources[index];
    const view =
      source === NONE ? new View(templates[index], chain, slot, keys[index]) : old[source];
    const replaced = view.key !== keys[index] || view.chain[2] !== chain[2];
    view.key = keys[index];
    drawView(view, chain, replaced);
    return view;
  });
}

/**
 * @param {View[]} old
 * @param {Uint8Array} used
 */
function removeUnused(old, used) {
  for (let source = 0; source < old.length; source++) {
    if (used[source]) continue;
    old[source].removed = true;
    old[source].element.remove();
  }
}

/**
 * @param {HTMLElement} container
 * @param {View[]} views
 * @param {Int32Array} sources
 */
function place(container, views, sources) {
  watch(scrolls);
  let index = 0;
  const staying = longestRise(sources);
  for (let rank = 0; rank <= staying.length; rank++) {
    const fixed = rank < staying.length ? staying[rank] : views.length;
    const anchor = fixed < views.length ? views[fixed].element : null;
    for (; index < fixed; index++) {
      const { element } = views[index];
      if (sources[index] === NONE) container.insertBefore(element, anchor);
      else moveElement(container, element, anchor);
    }
    index++;
  }
}

/**
 * The indexes of a longest increasing subsequence: the most views that can stay where they are.
 * @param {Int32Array} sources
 */
function longestRise(sources) {
  /** For each length, the index at which the best subsequence of that length ends. */
  const ends = /** @type {number[]} */ ([]);
  const previous = new Int32Array(sources.length);
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index];
    if (source === NONE) continue;
    let high = ends.length;
    // Most views follow the one before, and need no search.
    let low = high > 0 && sources[ends[high - 1]] < source ? high : 0;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sources[ends[middle]] < source) low = middle + 1;
      else high = middle;
    }
    previous[index] = low > 0 ? ends[low - 1] : NONE;
    ends[low] = index;
  }
  for (let length = ends.length - 1; length > 0; length--) {
    ends[length - 1] = previous[ends[length]];
  }
  return ends;
}
