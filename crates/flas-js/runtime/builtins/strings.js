// The functions of strings that FLAS cannot write for itself. A template string makes an unset one empty.

import { fail } from "../core/failure.js";
import { list } from "../core/list.js";

/**
 * @param {string} separator
 * @param {string} text
 */
export function split(separator, text) {
  // JavaScript's own would cut a character outside the basic plane in half.
  return list(`${separator}` === "" ? Array.from(`${text}`) : `${text}`.split(separator));
}

/** @param {string} text */
export function splitLines(text) {
  const lines = `${text}`.split(/\r\n?|\n/);
  return list(lines.at(-1) === "" ? lines.slice(0, -1) : lines);
}

/** @param {string} text */
export function splitWords(text) {
  return list(`${text}`.match(/\S+/g) ?? []);
}

/**
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
export function substring(start, end, text) {
  return `${text}`.slice(start, end);
}

/**
 * @param {string} part
 * @param {string} text
 */
export function textIndex(part, text) {
  return `${text}`.indexOf(`${part}`);
}

/** @param {string} text */
export function trim(text) {
  return `${text}`.trim();
}

/** @param {string} text */
export function toUpper(text) {
  return `${text}`.toUpperCase();
}

/** @param {string} text */
export function toLower(text) {
  return `${text}`.toLowerCase();
}

/** @param {string} text */
export function isDecimal(text) {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(trim(text));
}

/** @param {string} text */
export function codePoint(text) {
  return `${text}`.codePointAt(0) ?? fail("an empty text has no first character");
}

/** @param {number} code */
export function fromCodePoint(code) {
  const exists = Number.isInteger(+code) && code >= 0 && code <= 0x10ffff;
  return exists ? String.fromCodePoint(code) : fail(`no character has the number ${code}`);
}

/** @param {string} text */
export function encodeUriPart(text) {
  // Half a character, as `substring` can leave, would make the encoder throw.
  return encodeURIComponent(`${text}`.replace(/\p{Surrogate}/gu, "\ufffd"));
}
