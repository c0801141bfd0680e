// Hashes to and from lists, on which the library builds its other functions of hashes.

import { hash } from "../core/hash.js";
import { drive } from "../core/heap.js";
import { Cons, list } from "../core/list.js";
import { fieldsOf } from "../core/shape.js";
import { isUnset } from "../core/unset.js";

/** @import { Hash } from "../core/hash.js" */
/** @import { Steps } from "../core/thunk.js" */

/** @param {Hash} source */
export function hashKeys(source) {
  return list(isUnset(source) ? [] : [...source.positions.keys()]);
}

/**
 * @param {Hash} source
 * @param {string} key
 */
export function hashHas(source, key) {
  return !isUnset(source) && source.positions.has(`${key}`);
}

/**
 * @param {unknown} entries
 * @returns {unknown}
 */
export function hashFromList(entries) {
  return drive(hashFromList.steps(entries));
}

/** @type {(entries: unknown) => Steps} */
hashFromList.steps = function* (entries) {
  const pairs = [];
  for (let cell = entries; cell instanceof Cons; cell = yield cell.tail) {
    const entry = fieldsOf(yield cell.head);
    pairs.push(yield entry[0], entry[1]);
  }
  return hash(pairs);
};
