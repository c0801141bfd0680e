// The small builtins of numbers and texts.
//
// An unset text is `""` in a template string, and an unset number fails under a unary plus.

import { isUnset } from "../core/unset.js";

/** @param {unknown} value */
export function isNull(value) {
  return isUnset(value);
}

/** @param {number} number */
export function round(number) {
  // Adding zero turns -0 into 0.
  return Math.round(number) + 0;
}

/** @param {string} text */
export function numberFromString(text) {
  return Number.parseFloat(`${text}`);
}

/** @param {string} text */
export function strlen(text) {
  return `${text}`.length;
}
