// Writes values as JSON, with a stack of its own so that depth costs none of JavaScript's.

import { fail } from "../core/failure.js";
import { Hash } from "../core/hash.js";
import { drive } from "../core/heap.js";
import { Cons, Nil } from "../core/list.js";
import { fieldsOf, shapeOf } from "../core/shape.js";
import { typeName } from "../core/types.js";
import { isUnset } from "../core/unset.js";

/** @import { Steps } from "../core/thunk.js" */

/**
 * An array or an object that is being written.
 * @typedef {object} Open
 * @property {unknown} value
 * @property {unknown[]} parts
 * @property {string[]} [keys] An object's.
 * @property {number} written How many of the parts have been started.
 */

/**
 * @param {unknown} value
 * @returns {string}
 */
export function toJson(value) {
  return drive(write(value, false));
}

/** @type {(value: unknown) => Steps} */
toJson.steps = (value) => write(value, false);

/**
 * @param {unknown} value
 * @returns {string}
 */
export function toTaggedJson(value) {
  return drive(write(value, true));
}

/** @type {(value: unknown) => Steps} */
toTaggedJson.steps = (value) => write(value, true);

/**
 * @param {unknown} root
 * @param {boolean} isTagged
 * @returns {Steps<string>}
 */
function* write(root, isTagged) {
  /** @type {Open[]} */
  const stack = [];
  const enclosing = new Set();
  let text = "";
  let next = root;
  for (;;) {
    let value = yield next;
    while (shapeOf(value)?.name === "Some") value = yield fieldsOf(value).value;
    const simple = simpleJson(value);
    if (simple === undefined) {
      if (enclosing.has(value)) fail("a value that contains itself cannot be written as JSON");
      enclosing.add(value);
      const opened = { value, written: 0, ...(yield* partsOf(value, isTagged)) };
      stack.push(opened);
      text += opened.keys ? "{" : "[";
    } else {
      text += JSON.stringify(simple);
    }
    let top = stack.at(-1);
    for (; top && top.written === top.parts.length; top = stack.at(-1)) {
      text += top.keys ? "}" : "]";
      enclosing.delete(top.value);
      stack.pop();
    }
    if (!top) return text;
    if (top.written > 0) text += ",";
    if (top.keys) text += `${JSON.stringify(top.keys[top.written])}:`;
    next = top.parts[top.written++];
  }
}

/**
 * What stands for a value that has no parts in JSON.
 * @param {unknown} value
 * @returns {unknown}
 */
function simpleJson(value) {
  if (typeof value === "number" && !Number.isFinite(value)) {
    fail(`${value} cannot be written as JSON`);
  }
  if (typeof value !== "object" && typeof value !== "function") return value;
  const shape = shapeOf(value);
  if (isUnset(value) || shape?.name === "None") return null;
  if (value instanceof Nil) return [];
  if (shape?.kind === "struct" && shape.fields.length === 0) return shape.word;
  const inner = shape && fieldsOf(value)[shape.fields[0]];
  if (shape?.name === "Instant") {
    const moment = new Date(Math.round(Number(inner) * 1000));
    return moment.toJSON() ?? fail("an Instant that is out of range cannot be written as JSON");
  }
  return ["Date", "Uri", "Interval"].includes(`${shape?.name}`) ? simpleJson(inner) : undefined;
}

/**
 * @param {unknown} value
 * @param {boolean} isTagged
 * @returns {Steps<{ parts: unknown[], keys?: string[] }>}
 */
function* partsOf(value, isTagged) {
  if (Array.isArray(value)) return { parts: value };
  if (value instanceof Cons) {
    const parts = [];
    /** @type {unknown} */
    let cell = value;
    for (; cell instanceof Cons; cell = yield cell.tail) parts.push(cell.head);
    return { parts };
  }
  if (value instanceof Hash) return { keys: [...value.positions.keys()], parts: value.values };
  const shape = shapeOf(value);
  if (shape?.name === "Crobag") {
    const { keys, values } = /** @type {{ keys: string[], values: unknown[] }} */ (value);
    return { keys, parts: values };
  }
  if (shape?.kind !== "struct" && shape?.kind !== "entity") {
    return fail(`a value of type ${typeName(value)} cannot be written as JSON`);
  }
  const parts = shape.fields.map((field) => fieldsOf(value)[field]);
  if (!isTagged) return { keys: shape.fields, parts };
  return { keys: ["$type", ...shape.fields], parts: [shape.word, ...parts] };
}
