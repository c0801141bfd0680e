// Arithmetic that may have to wait, and comparisons of numbers.
//
// Doing a sum at once, when it cannot fail, keeps an accumulator from growing a chain of thunks.

import { force, known, lazy } from "./thunk.js";

/** @import { Steps } from "./thunk.js" */

/**
 * An unset operand is not a number, but fails as soon as it is used as one.
 * @param {unknown} value
 */
function operand(value) {
  return /** @type {number} */ (value);
}

/**
 * Operands that are thunks may have been evaluated since they were made.
 * @param {(a: unknown, b: unknown) => number} code
 * @param {unknown} a
 * @param {unknown} b
 */
function later(code, a, b) {
  const left = known(a);
  const right = known(b);
  if (typeof left === "number" && typeof right === "number") return code(left, right);
  return lazy(code, left, right);
}

/** @type {(a: unknown, b: unknown) => unknown} */
export function lazyAdd(a, b) {
  return typeof a === "number" && typeof b === "number" ? a + b : later(add, a, b);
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
  return typeof a === "number" && typeof b === "number" ? a - b : later(subtract, a, b);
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
  return typeof a === "number" && typeof b === "number" ? a * b : later(multiply, a, b);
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
  return typeof a === "number" && typeof b === "number" ? a / b : later(divide, a, b);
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
  return typeof a === "number" && typeof b === "number" ? a % b : later(remainder, a, b);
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
