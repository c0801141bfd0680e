// Hashes.

import { fail } from "./failure.js";
import { defineShape } from "./shape.js";
import { isUnset } from "./unset.js";

/** The values are in an array, apart from the keys, so that whatever walks a tuple walks them. */
export class Hash {
  constructor() {
    /** @type {Map<string, number>} */
    this.positions = new Map();
    /** @type {unknown[]} */
    this.values = [];
    this.$settled = false;
  }
}
defineShape(Hash, "Hash", "value", ["values"]);

/** @param {unknown[]} pairs Each key, then its value. The last of a repeated key wins. */
export function hash(pairs) {
  const result = new Hash();
  for (let index = 0; index < pairs.length; index += 2) {
    const key = `${pairs[index]}`;
    const position = result.positions.get(key) ?? result.values.length;
    result.positions.set(key, position);
    result.values[position] = pairs[index + 1];
  }
  return result;
}

/**
 * @param {Hash} source
 * @param {string} key
 * @returns {unknown}
 */
export function assoc(source, key) {
  const position = isUnset(source) ? undefined : source.positions.get(`${key}`);
  return position === undefined ? fail(`no member ${key}`) : source.values[position];
}
