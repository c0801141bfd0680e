// Arithmetic that may have to wait, and comparisons of numbers.
//
// Doing a sum at once, when it cannot fail, keeps an accumulator from growing a chain of thunks.

import { force, lazy } from "./thunk.js";

/** @import { Steps } from "./thunk.js" */

/**
 * An unset operand is not a number, but fails as soon as it is used as one.
 * @param {unknown} value
 */
function operand(value) {
  return /** @type {number} */ (value);
}

/** @type {(a: unknown, b: unknown) => unknown} */
export function lazyAdd(a, b) {
  return typeof a === "number" && typeof b === "number" ? a + b : lazy(add, a, b);
}

/**
 * @param {unknown} a
 * @param {unknown} b
 */
function add(a, b) {
  return operand(force(a)) + operand(force(b));
}

/** @type {(a: unknown, b: unknown) => Steps} */
add.steps = function* (a, b) {
  return operand(yield a) + operand(yield b);
};

/** @type {(a: unknown, b: unknown) => unknown} */
export function lazySubtract(a, b) {
  return typeof a === "number" && typeof b === "number" ? a - b : lazy(subtract, a, b);
}

/**
 * @param {unknown} a
 * @param {unknown} b
 */
function subtract(a, b) {
  return operand(force(a)) - operand(force(b));
}

/** @type {(a: unknown, b: unknown) => Steps} */
subtract.steps = function* (a, b) {
  return operand(yield a) - operand(yield b);
};

/** @type {(a: unknown, b: unknown) => unknown} */
export function lazyMultiply(a, b) {
  return typeof a === "number" && typeof b === "number" ? a * b : lazy(multiply, a, b);
}

/**
 * @param {unknown} a
 * @param {unknown} b
 */
function multiply(a, b) {
  return operand(force(a)) * operand(force(b));
}

/** @type {(a: unknown, b: unknown) => Steps} */
multiply.steps = function* (a, b) {
  return operand(yield a) * operand(yield b);
};

/** @type {(a: unknown, b: unknown) => unknown} */
export function lazyDivide(a, b) {
  return typeof a === "number" && typeof b === "number" ? a / b : lazy(divide, a, b);
}

/**
 * @param {unknown} a
 * @param {unknown} b
 */
function divide(a, b) {
  return operand(force(a)) / operand(force(b));
}

/** @type {(a: unknown, b: unknown) => Steps} */
divide.steps = function* (a, b) {
  return operand(yield a) / operand(yield b);
};

/** @type {(a: unknown, b: unknown) => unknown} */
export function lazyRemainder(a, b) {
  return typeof a === "number" && typeof b === "number" ? a % b : lazy(remainder, a, b);
}

/**
 * @param {unknown} a
 * @param {unknown} b
 */
function remainder(a, b) {
  return operand(force(a)) % operand(force(b));
}

/** @type {(a: unknown, b: unknown) => Steps} */
remainder.steps = function* (a, b) {
  return operand(yield a) % operand(yield b);
};

/** @type {(a: unknown, b: unknown) => boolean} */
export function less(a, b) {
  return typeof a === "number" && typeof b === "number" && a < b;
}

/** @type {(a: unknown, b: unknown) => boolean} */
export function lessOrEqual(a, b) {
  return typeof a === "number" && typeof b === "number" && a <= b;
}

/** @type {(a: unknown, b: unknown) => boolean} */
export function greater(a, b) {
  return typeof a === "number" && typeof b === "number" && a > b;
}

/** @type {(a: unknown, b: unknown) => boolean} */
export function greaterOrEqual(a, b) {
  return typeof a === "number" && typeof b === "number" && a >= b;
}
