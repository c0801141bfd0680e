// Thunks with a name: the constants of a program, and local values that refer to themselves.

import { become, lazy, needsItself, standFor } from "./thunk.js";

/** @import { Code, Thunk } from "./thunk.js" */

/** Only the constants that were needed, so that a reset does not cost the size of the program. */
const started = /** @type {[Thunk, Code][]} */ ([]);

/** @param {Code} code */
export function constant(code) {
  return arm(placeholder(), code);
}

/**
 * @param {Thunk} thunk
 * @param {Code} code
 */
function arm(thunk, code) {
  become(thunk, startConstant, thunk);
  thunk.b = code;
  return thunk;
}

/**
 * @param {Thunk} thunk
 * @param {Code} code
 */
function startConstant(thunk, code) {
  started.push([thunk, code]);
  return lazy(code);
}

/** Forgets the value of every constant, which a test may have changed in place. */
export function resetConstants() {
  for (const [thunk, code] of started.splice(0)) arm(thunk, code);
}

export function placeholder() {
  return lazy(needsItself);
}

/**
 * @param {Thunk} thunk A placeholder.
 * @param {unknown} value
 */
export function fill(thunk, value) {
  become(thunk, standFor, value);
}
