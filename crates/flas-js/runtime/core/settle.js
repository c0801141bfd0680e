// Full evaluation. What goes into state must not be left to evaluate against a later state.

import { Failure } from "./failure.js";
import { Cons } from "./list.js";
import { fieldsOf, shapeOf } from "./shape.js";
import { attempt } from "./thunk.js";

/** @import { Fields } from "./shape.js" */

/**
 * Evaluates all of a value, and replaces its thunks with their results. Parts that were settled
 * before are skipped, so a new cell on a long list costs one cell, and cycles end.
 * @param {unknown} root
 * @returns {unknown} The value. One that fails, like any part that fails, stays a thunk.
 */
export function settle(root) {
  /** @type {Fields[]} */
  const pending = [];
  const result = visit(root, pending);
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (value instanceof Cons) {
      value.head = visit(value.head, pending);
      value.tail = visit(value.tail, pending);
    } else {
      for (const key of Array.isArray(value) ? value.keys() : (shapeOf(value)?.fields ?? [])) {
        value[key] = visit(value[key], pending);
      }
    }
  }
  return result;
}

/**
 * @param {unknown} part
 * @param {Fields[]} pending
 */
function visit(part, pending) {
  const value = attempt(part);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Failure) return part;
  const fields = fieldsOf(value);
  if (fields.$settled === false || (Array.isArray(value) && !fields.$settled)) {
    fields.$settled = true;
    pending.push(fields);
  }
  return value;
}
