// Calls of function values, whose arity is known only when the program runs.

import { fail } from "./failure.js";
import { onHeap } from "./heap.js";
import { defineShape } from "./shape.js";
import { Thunk, enter, force, known, lazy, lazyMany, leave } from "./thunk.js";
import { requireSet } from "./unset.js";

/** @import { Code, Steps } from "./thunk.js" */

/** A function with its first arguments. */
export class PartialCall {
  /**
   * @param {Code} code
   * @param {unknown[]} given
   */
  constructor(code, given) {
    this.code = code;
    this.given = given;
    this.missing = codeArity(code) - given.length;
    this.$settled = false;
  }
}
defineShape(PartialCall, "Function", "closure", ["given"]);

/**
 * @param {Code} code
 * @param {unknown[]} given
 */
export function partial(code, given) {
  return new PartialCall(code, given);
}

/** @param {Code} code */
function codeArity(code) {
  return (code.$arity ??= code.length);
}

/**
 * The number of arguments that a function value waits for, or -1 for any other value.
 * @param {unknown} callee
 */
export function arityOf(callee) {
  if (typeof callee === "function") return codeArity(/** @type {Code} */ (callee));
  return callee instanceof PartialCall ? callee.missing : -1;
}

/** @param {Thunk} callee */
function forceCallee(callee) {
  return /** @type {Code | PartialCall} */ (force(callee));
}

/**
 * It may still be a thunk, or unset, but then no number of arguments is `missing`.
 * @param {unknown} callee
 */
function knownCallee(callee) {
  return /** @type {Code | PartialCall} */ (typeof callee === "function" ? callee : known(callee));
}

// The three common arities avoid making an array of arguments when the call is exact. The function
// may be a thunk, whose arity is no function's.

/**
 * @param {Code | PartialCall} callee
 * @param {unknown} a
 * @returns {unknown}
 */
export function apply1(callee, a) {
  if (arityOf(callee) !== 1 || enter()) {
    return callee instanceof Thunk ? apply1(forceCallee(callee), a) : applyMany(callee, [a]);
  }
  if (typeof callee === "function") return leave(callee(a));
  const { code, given } = callee;
  if (given.length === 1) return leave(code(given[0], a));
  if (given.length === 2) return leave(code(given[0], given[1], a));
  if (given.length === 3) return leave(code(given[0], given[1], given[2], a));
  return leave(code(...given, a));
}

/** @type {(callee: unknown, a: unknown) => Steps} */
apply1.steps = (callee, a) => applyMany.steps(callee, [a]);

/**
 * The eager twin of `apply1`. It may give a thunk.
 * @param {unknown} value
 * @param {unknown} a
 */
export function applyEagerly1(value, a) {
  const callee = knownCallee(value);
  if (typeof callee === "function") {
    if (callee.eager !== undefined && codeArity(callee) === 1) return callee.eager(a);
  } else if (callee.missing === 1) {
    const { code, given } = callee;
    if (code.eager !== undefined) {
      return given.length === 1 ? code.eager(given[0], a) : code.eager(...given, a);
    }
  }
  return lazy(apply1, callee, a);
}
apply1.eager = applyEagerly1;

/**
 * @param {Code | PartialCall} callee
 * @param {unknown} a
 * @param {unknown} b
 * @returns {unknown}
 */
export function apply2(callee, a, b) {
  if (arityOf(callee) !== 2 || enter()) {
    return callee instanceof Thunk ? apply2(forceCallee(callee), a, b) : applyMany(callee, [a, b]);
  }
  if (typeof callee === "function") return leave(callee(a, b));
  const { code, given } = callee;
  if (given.length === 1) return leave(code(given[0], a, b));
  if (given.length === 2) return leave(code(given[0], given[1], a, b));
  return leave(code(...given, a, b));
}

/** @type {(callee: unknown, a: unknown, b: unknown) => Steps} */
apply2.steps = (callee, a, b) => applyMany.steps(callee, [a, b]);

/**
 * The eager twin of `apply2`. It may give a thunk.
 * @param {unknown} value
 * @param {unknown} a
 * @param {unknown} b
 */
export function applyEagerly2(value, a, b) {
  const callee = knownCallee(value);
  if (typeof callee === "function") {
    if (callee.eager !== undefined && codeArity(callee) === 2) return callee.eager(a, b);
  } else if (callee.missing === 2 && callee.code.eager !== undefined) {
    return callee.code.eager(...callee.given, a, b);
  }
  return lazy(apply2, callee, a, b);
}
apply2.eager = applyEagerly2;

/**
 * @param {Code | PartialCall} callee
 * @param {unknown} a
 * @param {unknown} b
 * @param {unknown} c
 * @returns {unknown}
 */
export function apply3(callee, a, b, c) {
  if (arityOf(callee) !== 3 || enter()) {
    return callee instanceof Thunk
      ? apply3(forceCallee(callee), a, b, c)
      : applyMany(callee, [a, b, c]);
  }
  if (typeof callee === "function") return leave(callee(a, b, c));
  const { code, given } = callee;
  return leave(given.length === 1 ? code(given[0], a, b, c) : code(...given, a, b, c));
}

/** @type {(callee: unknown, a: unknown, b: unknown, c: unknown) => Steps} */
apply3.steps = (callee, a, b, c) => applyMany.steps(callee, [a, b, c]);

/**
 * @param {unknown} callee
 * @param {unknown[]} values
 * @returns {unknown}
 */
export function applyMany(callee, values) {
  const call = extend(force(callee), values);
  if (call.missing > 0) return call;
  if (enter()) return onHeap(lazy(applyMany, callee, values));
  const extra = call.given.splice(codeArity(call.code));
  const result = call.code(...call.given);
  return leave(extra.length === 0 ? result : applyMany(result, extra));
}

/** @type {(callee: unknown, values: unknown[]) => Steps} */
applyMany.steps = function* (callee, values) {
  const call = extend(yield callee, values);
  if (call.missing > 0) return call;
  const extra = call.given.splice(codeArity(call.code));
  const result = lazyMany(call.code, call.given);
  return extra.length === 0 ? result : lazy(applyMany, yield result, extra);
};

/**
 * A function value with more arguments, in an array of its own.
 * @param {unknown} callee
 * @param {unknown[]} values
 */
function extend(callee, values) {
  if (typeof callee === "function") return partial(/** @type {Code} */ (callee), [...values]);
  if (callee instanceof PartialCall) return partial(callee.code, [...callee.given, ...values]);
  requireSet(callee);
  return fail("a value that is not a function was given an argument");
}
