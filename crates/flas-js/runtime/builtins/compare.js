// The order of values, for sorting.

import { fail } from "../core/failure.js";
import { drive } from "../core/heap.js";
import { Cons, Nil } from "../core/list.js";
import { fieldsOf, isData, shapeOf } from "../core/shape.js";
import { typeName } from "../core/types.js";
import { requireSet } from "../core/unset.js";

/** @import { Steps } from "../core/thunk.js" */

/**
 * @param {unknown} first
 * @param {unknown} second
 * @returns {number}
 */
export function compare(first, second) {
  if (typeof first === "number" && typeof second === "number") {
    if (first < second) return -1;
    if (first > second) return 1;
    // Only NaN is none of the three.
    return first === second ? 0 : comparePrimitives(first, second);
  }
  if (typeof first === "string" && typeof second === "string") {
    return comparePrimitives(first, second);
  }
  return drive(compare.steps(first, second));
}

/** @type {(first: unknown, second: unknown) => Steps<number>} */
compare.steps = function* (first, second) {
  // The pairs still to compare, with the next one's left side last.
  const pending = [second, first];
  let order = 0;
  while (order === 0 && pending.length > 0) {
    order = compareOutsides(yield pending.pop(), yield pending.pop(), pending);
  }
  return order;
};

/**
 * @param {unknown} first
 * @param {unknown} second
 * @param {unknown[]} pending Takes the values' parts.
 */
function compareOutsides(first, second, pending) {
  const names = [first, second].map((value) => typeName(requireSet(value)));
  if (names[0] !== names[1]) return comparePrimitives(names[0], names[1]);
  if (["Number", "String", "Boolean"].includes(names[0])) return comparePrimitives(first, second);
  if (first instanceof Nil || second instanceof Nil) {
    return comparePrimitives(first instanceof Cons, second instanceof Cons);
  }
  for (const key of partKeys(first).toReversed()) {
    pending.push(fieldsOf(second)[key], fieldsOf(first)[key]);
  }
  // Tuples of different lengths meet only as `Any`.
  return comparePrimitives(partKeys(first).length, partKeys(second).length);
}

/** @param {unknown} value */
function partKeys(value) {
  if (Array.isArray(value)) return Object.keys(value);
  const shape = shapeOf(value);
  if (isData(shape) && shape.name !== "Hash") return shape.fields;
  return fail(`values of type ${typeName(value)} have no order`);
}

/**
 * @param {unknown} first
 * @param {unknown} second Of the same type.
 */
function comparePrimitives(first, second) {
  const [left, right] = /** @type {number[]} */ ([first, second]);
  if (left === right) return 0;
  if (left < right) return -1;
  return left > right ? 1 : Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}
