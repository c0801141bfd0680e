// Equality by content.

import { Failure } from "./failure.js";
import { Hash } from "./hash.js";
import { nil, orEmpty } from "./list.js";
import { fieldsOf, isData, shapeOf } from "./shape.js";
import { force } from "./thunk.js";
import { isUnset } from "./unset.js";

/** @import { Steps } from "./thunk.js" */

/** So many pairs are compared before cycles are looked for, and one in this many is then noted. */
const NOTE_INTERVAL = 1024;

/** A comparison in progress. It evaluates nothing itself, so the twin can share it. */
class Comparison {
  /** The pairs still to compare, with the next one's left side last. @type {unknown[]} */
  pending = [];
  count = 0;
  /** @type {Map<unknown, Set<unknown>> | null} */
  noted = null;

  /**
   * Compares the outsides of two values, and leaves their parts for later.
   * @param {unknown} left
   * @param {unknown} right
   */
  step(left, right) {
    if (typeof left !== "object" || typeof right !== "object") return left === right;
    if (isUnset(left) || isUnset(right)) return this.sameAsUnset(left, right);
    if (this.metBefore(left, right)) return true;
    const shape = shapeOf(left);
    if (!isData(shape)) return this.stepOther(left, right);
    if (shape !== shapeOf(right)) return false;
    if (left instanceof Hash && right instanceof Hash) return this.stepHashes(left, right);
    for (let index = shape.fields.length - 1; index >= 0; index--) {
      const field = shape.fields[index];
      this.pending.push(fieldsOf(right)[field], fieldsOf(left)[field]);
    }
    return true;
  }

  /**
   * Inside a value, an unset list is an empty one: it may be the tail of a `Cons`.
   * @param {unknown} left
   * @param {unknown} right
   */
  sameAsUnset(left, right) {
    if (this.count === 0) return isUnset(left) && isUnset(right);
    return orEmpty(left) === nil && orEmpty(right) === nil;
  }

  /**
   * @param {unknown} left
   * @param {unknown} right
   */
  stepOther(left, right) {
    if (left instanceof Failure) return right instanceof Failure && left.message === right.message;
    if (!Array.isArray(left) || !Array.isArray(right)) return identity(left) === identity(right);
    for (let index = left.length - 1; index >= 0; index--) {
      this.pending.push(right[index], left[index]);
    }
    return left.length === right.length;
  }

  /**
   * @param {Hash} left
   * @param {Hash} right
   */
  stepHashes(left, right) {
    for (const [key, position] of [...left.positions].toReversed()) {
      const other = right.positions.get(key);
      if (other === undefined) return false;
      this.pending.push(right.values[other], left.values[position]);
    }
    return left.positions.size === right.positions.size;
  }

  /**
   * A pair that comes round again has no difference that its first visit will not find.
   * @param {unknown} left
   * @param {unknown} right
   */
  metBefore(left, right) {
    if (this.noted?.get(left)?.has(right)) return true;
    if (++this.count % NOTE_INTERVAL === 0) {
      this.noted ??= new Map();
      this.noted.set(left, (this.noted.get(left) ?? new Set()).add(right));
    }
    return false;
  }
}

/**
 * A subscription or a test's stand-in is the same as the handler behind it.
 * @param {unknown} value
 */
function identity(value) {
  let inner = fieldsOf(value);
  while (inner.$wrapped) inner = fieldsOf(inner.$wrapped);
  return inner;
}

/**
 * @param {unknown} left
 * @param {unknown} right
 */
export function equal(left, right) {
  if (typeof left !== "object" || typeof right !== "object") return left === right;
  const shape = shapeOf(left);
  // Structs without fields, such as `Nil`, are compared often enough to spare them the set-up.
  if (shape?.kind === "struct" && (shape !== shapeOf(right) || shape.fields.length === 0)) {
    return shape === shapeOf(right);
  }
  return equalBy(force, left, right);
}

/** @type {(left: unknown, right: unknown) => Steps} */
equal.steps = function* (left, right) {
  const comparison = new Comparison();
  const { pending } = comparison;
  let same = comparison.step(left, right);
  while (same && pending.length > 0) {
    same = comparison.step(yield pending.pop(), yield pending.pop());
  }
  return same;
};

/**
 * @param {(value: unknown) => unknown} evaluate With `attempt`, failures compare by message.
 * @param {unknown} left
 * @param {unknown} right
 */
export function equalBy(evaluate, left, right) {
  const comparison = new Comparison();
  const { pending } = comparison;
  let same = comparison.step(evaluate(left), evaluate(right));
  while (same && pending.length > 0) {
    same = comparison.step(evaluate(pending.pop()), evaluate(pending.pop()));
  }
  return same;
}
