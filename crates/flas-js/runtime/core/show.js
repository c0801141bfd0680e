// Values as text.

import { Failure, failureText, quote } from "./failure.js";
import { Hash } from "./hash.js";
import { drive } from "./heap.js";
import { Cons, Nil } from "./list.js";
import { fieldsOf, isData, shapeOf } from "./shape.js";
import { Thunk, attempt, lazy, peek } from "./thunk.js";
import { isUnset } from "./unset.js";

/** @import { Steps } from "./thunk.js" */

/**
 * What is left to write: a text, a value, the rest of a list, or the end of a value.
 * @typedef {string | { role: "item" | "argument" | "tail" | "end", value: unknown }} Task
 */

/** @param {unknown} value */
export function show(value) {
  return bareText(value) ?? drive(write(value, Infinity), attempt);
}

/** @type {(value: unknown) => Steps} */
show.steps = function* (value) {
  const bare = bareText(value);
  if (bare !== undefined) return bare;
  const steps = write(value, Infinity);
  let result = steps.next();
  while (!result.done) result = steps.next(yield lazy(attempt, result.value));
  return result.value;
};

/** @param {unknown} value Not evaluated. */
export function expr(value) {
  return bareText(peek(value)) ?? drive(write(value, Infinity), peek);
}

/**
 * A value as one would type it, for a report. An endless one is cut short.
 * @param {unknown} value
 */
export function describeValue(value) {
  return drive(write(value, 2000), attempt);
}

/**
 * The text of a value that, on its own, is shown with nothing around it.
 * @param {unknown} value
 */
function bareText(value) {
  if (typeof value === "string") return value;
  if (typeof value === "number" || isUnset(value)) return `${value}`;
  return /** @type {{ $text?: string }} */ (value).$text;
}

/**
 * Yields each part, and expects its value or its `Failure`.
 * @param {unknown} root
 * @param {number} limit
 * @returns {Steps<string>}
 */
function* write(root, limit) {
  /** @type {Task[]} */
  const tasks = [{ role: "item", value: root }];
  /** The values that enclose the one being written: to meet one again is a cycle. */
  const open = new Set();
  let text = "";
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    if (text.length > limit) return `${text} ...`;
    if (typeof task === "string") {
      text += task;
    } else if (task.role === "end") {
      open.delete(task.value);
    } else {
      const value = yield task.value;
      const isCycle = open.has(value);
      const parts = partsOf(value, task.role, isCycle);
      if (
        !isCycle &&
        typeof value === "object" &&
        (task.role !== "tail" || value instanceof Cons)
      ) {
        open.add(value);
        tasks.push({ role: "end", value });
      }
      for (let index = parts.length - 1; index >= 0; index--) tasks.push(parts[index]);
    }
  }
  return text;
}

/**
 * @param {unknown} value
 * @param {string} role
 * @param {boolean} isCycle
 * @returns {Task[]}
 */
function partsOf(value, role, isCycle) {
  if (role === "tail") return isCycle && value instanceof Cons ? [", ..."] : tailParts(value);
  if (isCycle) return ["..."];
  if (value instanceof Cons) {
    return ["[", item(value.head), { role: "tail", value: value.tail }, "]"];
  }
  if (Array.isArray(value)) return ["(", ...commas(value.map((part) => [item(part)])), ")"];
  if (value instanceof Hash) return ["{", ...commas(hashEntries(value)), "}"];
  const parts = applicationParts(value) ?? [atomText(value)];
  const isCompound = parts.length > 1 || value instanceof Failure || isNegative(value);
  return role === "argument" && isCompound ? ["(", ...parts, ")"] : parts;
}

/**
 * @param {unknown} tail
 * @returns {Task[]}
 */
function tailParts(tail) {
  if (tail instanceof Cons) return [", ", item(tail.head), { role: "tail", value: tail.tail }];
  return tail instanceof Nil || isUnset(tail) ? [] : [", ...", atomText(tail)];
}

/**
 * @param {unknown} value
 * @returns {Task[] | null}
 */
function applicationParts(value) {
  const shape = shapeOf(value);
  if (!isData(shape) || value instanceof Nil) return null;
  if (shape.word === "type") return ["type ", `${bareText(value)}`];
  /** @type {Task[]} */
  const parts = [shape.word];
  for (const field of shape.fields) {
    parts.push(" ", { role: "argument", value: fieldsOf(value)[field] });
  }
  return parts;
}

/** @param {unknown} value */
function atomText(value) {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return `${value}`;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value instanceof Failure) return failureText(value);
  if (value instanceof Thunk) return "_";
  if (value instanceof Nil) return "[]";
  return isUnset(value) ? "<unset>" : `<${shapeOf(value)?.word ?? "Function"}>`;
}

/** @param {Hash} source */
function hashEntries(source) {
  return [...source.positions].map(([key, position]) => [
    `${/^[a-z]\w*$/.test(key) ? key : quote(key)}: `,
    item(source.values[position]),
  ]);
}

/** @param {Task[][]} groups */
function commas(groups) {
  return groups.flatMap((group, index) => (index === 0 ? group : [", ", ...group]));
}

/**
 * @param {unknown} value
 * @returns {Task}
 */
function item(value) {
  return { role: "item", value };
}

/** @param {unknown} value */
function isNegative(value) {
  return typeof value === "number" && value < 0;
}
