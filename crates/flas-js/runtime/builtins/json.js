// Reads JSON as hashes and lists, with no type to check it against.

import { fail } from "../core/failure.js";
import { hash } from "../core/hash.js";
import { list } from "../core/list.js";
import { lazy } from "../core/thunk.js";
import { unset } from "../core/unset.js";

/** @param {string} json */
export function parseJson(json) {
  const parsed = readJson(json);
  const isObject = typeof parsed === "object" && parsed !== null && !Array.isArray(parsed);
  return isObject ? convert(parsed) : fail("the JSON is not an object");
}

/**
 * @param {string} json
 * @param {string} [at]
 * @returns {unknown}
 */
export function readJson(json, at) {
  try {
    return JSON.parse(`${json}`);
  } catch {
    // The engine's own message is left out, because each engine has a different one.
    return fail("the text is not valid JSON", at);
  }
}

/**
 * Parsed JSON as an evaluated value of no particular type.
 * @param {unknown} parsed
 */
export function looseValue(parsed) {
  return typeof parsed === "object" && parsed !== null ? convert(parsed) : convertPart(parsed);
}

/**
 * Converts one level, and the rest when it is needed, so that depth costs no stack.
 * @param {unknown} value An array or an object.
 * @returns {unknown}
 */
function convert(value) {
  if (Array.isArray(value)) return list(value.map((item) => convertPart(item)));
  const entries = Object.entries(/** @type {object} */ (value));
  return hash(entries.flatMap(([key, part]) => [key, convertPart(part)]));
}

/** @param {unknown} part */
function convertPart(part) {
  if (part === null) return unset("null");
  return typeof part === "object" ? lazy(convert, part) : part;
}
