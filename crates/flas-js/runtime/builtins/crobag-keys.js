// Unused keys for a Crobag whose order is arbitrary.

import { fail, quote } from "../core/failure.js";

/** @import { Crobag } from "./crobag.js" */

/** Favourites start with `!` or `~`. All other keys lie between these two. */
const FIRST_ORDINARY = '"';
const LAST_FAVORITES = "~";

/** New keys use the characters strictly between these codes: printable ASCII, without `!`. */
const BELOW_DIGITS = 0x21;
const ABOVE_DIGITS = 0x7f;

/** @typedef {(low: number, high: number) => number} Choice */

// Stepping, not halving, at the two ends keeps keys short when a Crobag grows at one of them.
/** @type {Choice} */
const justAbove = (low) => low + 1;
/** @type {Choice} */
const justBelow = (_low, high) => high - 1;
/** @type {Choice} */
const halfway = (low, high) => (low + high) >> 1;

/** @param {Crobag} bag */
export function Crobag$firstKey(bag) {
  return keyAbove(bag, FIRST_ORDINARY, LAST_FAVORITES, justBelow);
}

/** @param {Crobag} bag */
export function Crobag$lastKey(bag) {
  return between(lowerBound(bag, LAST_FAVORITES, FIRST_ORDINARY), LAST_FAVORITES, justAbove);
}

/** @param {Crobag} bag */
export function Crobag$firstFavorite(bag) {
  return keyAbove(bag, "!", FIRST_ORDINARY, justBelow);
}

/** @param {Crobag} bag */
export function Crobag$lastFavorite(bag) {
  const last = bag.keys.at(-1) ?? "";
  return between(last > LAST_FAVORITES ? last : LAST_FAVORITES, null, justAbove);
}

/**
 * @param {Crobag} bag
 * @param {string} key
 */
export function Crobag$keyBefore(bag, key) {
  const high = `${key}`;
  const floor = [LAST_FAVORITES, FIRST_ORDINARY, "!"].find((start) => start < high) ?? "";
  return between(lowerBound(bag, high, floor), high, halfway);
}

/**
 * @param {Crobag} bag
 * @param {string} key
 */
export function Crobag$keyAfter(bag, key) {
  const low = `${key}`;
  const ceiling = [FIRST_ORDINARY, LAST_FAVORITES].find((start) => start > low) ?? null;
  return keyAbove(bag, low, ceiling, halfway);
}

/**
 * @param {Crobag} bag
 * @param {string} low
 * @param {string} high
 */
export function Crobag$keyBetween(bag, low, high) {
  return keyAbove(bag, `${low}`, `${high}`, halfway);
}

/**
 * The last key in use before `high`, or `floor` if that is later.
 * @param {Crobag} bag
 * @param {string} high
 * @param {string} floor
 */
function lowerBound(bag, high, floor) {
  const previous = bag.keys[bag.position(high) - 1] ?? "";
  return previous > floor ? previous : floor;
}

/**
 * A key after `low`, and before both `ceiling` and the next key in use.
 * @param {Crobag} bag
 * @param {string} low
 * @param {string | null} ceiling
 * @param {Choice} choose
 */
function keyAbove(bag, low, ceiling, choose) {
  const next = bag.keys.at(bag.position(`${low}\0`));
  const isNearer = next !== undefined && (ceiling === null || next < ceiling);
  return between(low, isNearer ? next : ceiling, choose);
}

/**
 * Follows `low` until there is room for a character between its next one and that of `high`.
 * @param {string} low
 * @param {string | null} high Null for no bound.
 * @param {Choice} choose
 */
function between(low, high, choose) {
  const noRoom = () => fail(`there is no key between ${quote(low)} and ${quote(`${high}`)}`);
  if (high !== null && low >= high) noRoom();
  let bound = high;
  for (let key = "", index = 0; ; index++) {
    const above = bound === null ? ABOVE_DIGITS : bound.charCodeAt(index);
    // The key may go on matching `high`, but not up to its end.
    const highest = index + 1 === bound?.length ? above - 1 : above;
    const below = index < low.length ? low.charCodeAt(index) : Math.min(BELOW_DIGITS, highest);
    if (below < 0) noRoom();
    if (above - below > 1) return key + String.fromCharCode(choose(below, above));
    key += String.fromCharCode(below);
    if (below < above) bound = null;
  }
}
