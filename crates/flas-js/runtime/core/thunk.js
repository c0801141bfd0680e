// Lazy evaluation on the JavaScript stack, and the count of depth that says when to leave it.

import { caught, fail } from "./failure.js";
import { onHeap } from "./heap.js";

/**
 * A running twin: it yields a value to get it back evaluated.
 * @template [T=unknown]
 * @typedef {Generator<unknown, T, unknown>} Steps
 */

/**
 * A compiled function. The checker has proved its argument types, which cannot be said here.
 * @typedef {object} CodeProperties
 * @property {(...values: any[]) => Steps} [steps] Its twin.
 * @property {(...values: any[]) => unknown} [eager] Its eager twin.
 * @property {number} [$arity] Its `length`, which is slow to read.
 * @typedef {((...values: any[]) => unknown) & CodeProperties} Code
 */

/** Browsers and Node have a stack of about 1 MB. This leaves 1.5 KB, a dozen frames, a level. */
const DEPTH_LIMIT = 640;

// A field that only ever holds small integers is quicker to count in than a variable.
const stack = { depth: 0 };

/**
 * A call that has not been made yet. `code` is also its state, so that all thunks have one shape:
 * null once `a` is the value, `needsItself` while it runs, and `rethrow` once it has failed.
 */
export class Thunk {
  /**
   * @param {Code | null} code
   * @param {unknown} a
   * @param {unknown} b
   * @param {unknown} c
   * @param {unknown} d
   */
  constructor(code, a, b, c, d) {
    this.code = code;
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
  }

  /** No value has this, but an unset one gives itself for it. */
  get $isThunk() {
    return true;
  }
}

// Engines load and check an exported name at each use, but compile a constant into the code.
const ThunkClass = Thunk;

/**
 * @param {Code} code May return a thunk, which is then evaluated too.
 * @param {unknown} [a]
 * @param {unknown} [b]
 * @param {unknown} [c]
 * @param {unknown} [d]
 */
export function lazy(code, a, b, c, d) {
  return new ThunkClass(code, a, b, c, d);
}

/**
 * @param {Code} code
 * @param {unknown[]} values
 */
export function lazyMany(code, values) {
  if (values.length > 4) return lazy(spread, code, values);
  return lazy(code, values[0], values[1], values[2], values[3]);
}

/**
 * @param {Code} code
 * @param {unknown[]} values
 */
function spread(code, values) {
  return code(...values);
}

/** @type {(code: Code, values: unknown[]) => Steps} */
spread.steps = function* (code, values) {
  return code.steps ? yield* code.steps(...values) : code(...values);
};

/**
 * @param {unknown} value
 * @returns {unknown}
 */
export function force(value) {
  // This is short enough that engines always inline it.
  return value instanceof ThunkClass ? demand(value) : value;
}

/** @type {(thunk: Thunk) => unknown} */
const demand = (thunk) => (thunk.code === null ? thunk.a : evaluate(thunk, thunk.code));

/**
 * The value of a thunk that has one, or else whatever it is given.
 * @param {unknown} value
 */
export function known(value) {
  return value instanceof ThunkClass && value.code === null ? value.a : value;
}

/**
 * @param {Thunk} thunk
 * @param {Code} code
 */
function evaluate(thunk, code) {
  const level = stack.depth;
  if (level >= DEPTH_LIMIT) return onHeap(thunk);
  const { a, b, c, d } = thunk;
  thunk.code = needsItself;
  thunk.a = thunk.b = thunk.c = thunk.d = undefined;
  stack.depth = level + 1;
  let value;
  try {
    value = code(a, b, c, d);
    if (value instanceof ThunkClass) value = demand(value);
  } catch (thrown) {
    stack.depth = level;
    become(thunk, rethrow, thrown);
    throw thrown;
  }
  stack.depth = level;
  thunk.code = null;
  thunk.a = value;
  return value;
}

/**
 * Changes a thunk's state, and lets go of its arguments.
 * @param {Thunk} thunk
 * @param {Code | null} code
 * @param {unknown} value
 */
export function become(thunk, code, value) {
  thunk.code = code;
  thunk.a = value;
  thunk.b = thunk.c = thunk.d = undefined;
}

/** The code of a thunk that is being evaluated. */
export function needsItself() {
  return fail("a value is defined in terms of itself");
}

/**
 * The code of a thunk that has failed.
 * @param {unknown} thrown
 */
export function rethrow(thrown) {
  throw thrown;
}

/**
 * The code of a thunk that stands for another value.
 * @param {unknown} value
 */
export function standFor(value) {
  return value;
}

/**
 * @param {unknown} value
 * @returns {unknown} The value, or its `Failure`.
 */
export function attempt(value) {
  try {
    return force(value);
  } catch (thrown) {
    return caught(thrown);
  }
}

/** @type {(value: unknown) => Steps} */
attempt.steps = function* (value) {
  try {
    return yield value;
  } catch (thrown) {
    return caught(thrown);
  }
};

/**
 * A value as far as it is known, evaluating nothing: a thunk only if it has yet to finish.
 * @param {unknown} value
 */
export function peek(value) {
  return value instanceof Thunk && (value.code === null || value.code === rethrow)
    ? value.a
    : value;
}

/** Counts a level of depth, or returns true at the limit. */
export function enter() {
  if (stack.depth >= DEPTH_LIMIT) return true;
  stack.depth++;
  return false;
}

/**
 * @template T
 * @param {T} value
 */
export function leave(value) {
  stack.depth--;
  return value;
}

export function currentDepth() {
  return stack.depth;
}

/**
 * For code that catches a `Failure` from a direct call, which skipped its `leave`.
 * @param {number} level
 */
export function restoreDepth(level) {
  stack.depth = level;
}
