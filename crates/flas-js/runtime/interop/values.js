// Values on their way across the boundary. In JavaScript they have the forms that they have in JSON.

import { caught } from "../core/failure.js";
import { settle } from "../core/settle.js";
import { Type } from "../core/types.js";
import { fromParsedJson } from "../builtins/json-read.js";
import { toJson, toTaggedJson } from "../builtins/json-write.js";

/** @import { Entry } from "../builtins/json-read.js" */

/**
 * A checked copy of a JavaScript value. Throws a `TypeError` that names what does not fit.
 * @param {unknown} value
 * @param {Entry[]} schema
 * @param {string} name What to call the value.
 */
export function fromJavaScript(value, schema, name) {
  // This also turns a `Date` or a `URL` into text, and refuses a cycle.
  const text = JSON.stringify(value);
  try {
    return settle(fromParsedJson(schema, text === undefined ? undefined : JSON.parse(text)));
  } catch (thrown) {
    throw new TypeError(name + caught(thrown).message.slice("$".length), { cause: thrown });
  }
}

/**
 * @param {unknown} value
 * @param {Entry[]} schema
 * @returns {unknown}
 */
export function toJavaScript(value, schema) {
  if (value instanceof Type) return value.$text;
  const needsTags = schema.some(({ union }) => union?.some((member) => schema[member].fields));
  return JSON.parse(needsTags ? toTaggedJson(value) : toJson(value));
}
