// Reads JSON as values of a type, checking all of it. `docs/runtime.md` describes schemas.

import { fail } from "../core/failure.js";
import { Cons, nil } from "../core/list.js";
import { fieldsOf } from "../core/shape.js";
import { lazy } from "../core/thunk.js";
import { fieldIn, fittingEntry } from "./json-fit.js";
import { looseValue, readJson } from "./json.js";

/** @import { Fields } from "../core/shape.js" */

/**
 * One type of a schema. Numbers are the indexes of others.
 * @typedef {object} Entry
 * @property {string} name
 * @property {string} [is]
 * @property {number} [list]
 * @property {boolean} [nonEmpty]
 * @property {number[]} [tuple]
 * @property {number[]} [union]
 * @property {number} [some]
 * @property {number} [values]
 * @property {(new (...fields: unknown[]) => object) & { $only?: object }} [class]
 * @property {Record<string, number>} [fields]
 * @property {string[]} [initialized]
 * @property {(...fields: unknown[]) => object} [make]
 */

/**
 * A part of the JSON that has yet to be read, and the slot that its value goes in.
 * @typedef {object} Task
 * @property {number} type
 * @property {unknown} json Undefined for a field that is missing.
 * @property {unknown} holder
 * @property {string | number} slot
 * @property {Task | null} parent
 * @property {string | number} key The way from the parent's JSON to this.
 */

/** @typedef {(type: number, key: string | number, holder: unknown, slot: string | number) => void} Defer */

/** The key of a part that is the same JSON as its parent, as the value of a `Some` is. */
const ITSELF = -1;

/**
 * @param {Entry[]} schema
 * @param {string} text
 * @param {string} [at]
 */
export function fromJson(schema, text, at) {
  return fromParsedJson(schema, readJson(text, at), at);
}

/**
 * @param {Entry[]} schema
 * @param {unknown} json As `JSON.parse` gives it.
 * @param {string} [at]
 * @returns {unknown}
 */
export function fromParsedJson(schema, json, at) {
  const result = [null];
  /** @type {Task[]} */
  const pending = [{ type: 0, json, holder: result, slot: 0, parent: null, key: "" }];
  for (let task = pending.pop(); task !== undefined; task = pending.pop()) {
    const parent = task;
    /** @type {Task[]} */
    const parts = [];
    /** @type {Defer} */
    const defer = (type, key, holder, slot) => {
      const part = key === ITSELF ? parent.json : fieldIn(parent.json, key);
      parts.push({ type, json: part, holder, slot, parent, key });
    };
    const complain = (/** @type {string} */ problem) => fail(`${pathOf(parent)}: ${problem}`, at);
    fieldsOf(task.holder)[task.slot] = read(schema, schema[task.type], task.json, defer, complain);
    // In reverse, so that the first mistake in the text is the one that is reported.
    for (const part of parts.toReversed()) pending.push(part);
  }
  return result[0];
}

/** @param {Task} task */
function pathOf(task) {
  let path = "";
  for (let step = task; step.parent; step = step.parent) {
    const isName = typeof step.key === "string" && /^[A-Za-z_]\w*$/.test(step.key);
    if (isName) path = `.${step.key}${path}`;
    else if (step.key !== ITSELF) path = `[${JSON.stringify(step.key)}]${path}`;
  }
  return `$${path}`;
}

/**
 * Makes the outside of a value, and leaves its parts to `defer`.
 * @param {Entry[]} schema
 * @param {Entry} wanted
 * @param {unknown} json
 * @param {Defer} defer
 * @param {(problem: string) => never} complain
 * @returns {unknown}
 */
function read(schema, wanted, json, defer, complain) {
  const entry = fittingEntry(schema, wanted, json, complain);
  if (entry.list !== undefined) return readList(entry.list, /** @type {[]} */ (json), defer);
  if (entry.tuple) {
    const items = entry.tuple.map(() => null);
    entry.tuple.forEach((type, index) => defer(type, index, items, index));
    return items;
  }
  if (entry.class) return readInstance(entry, entry.class, json, defer);
  return looseValue(json ?? null);
}

/**
 * @param {number} type
 * @param {unknown[]} items
 * @param {Defer} defer
 */
function readList(type, items, defer) {
  const start = new Cons(null, nil);
  let last = start;
  for (const index of items.keys()) {
    last = last.tail = new Cons(null, nil);
    defer(type, index, last, "head");
  }
  return start.tail;
}

/**
 * @param {Entry} entry
 * @param {NonNullable<Entry["class"]>} Class
 * @param {unknown} json
 * @param {Defer} defer
 */
function readInstance(entry, Class, json, defer) {
  if (entry.is === "instant") return new Class(Date.parse(String(json)) / 1000);
  if (entry.is === "name" || entry.is === "none") return Class.$only;
  if (entry.is) return new Class(json);
  if (entry.some !== undefined) {
    const some = new Class();
    defer(entry.some, ITSELF, some, "value");
    return some;
  }
  if (entry.values !== undefined) {
    const bag = fieldsOf(new Class());
    const keys = Object.keys(fieldsOf(json)).toSorted();
    bag.keys = keys;
    for (const [index, key] of keys.entries()) defer(entry.values, key, bag.values, index);
    return bag;
  }
  return readStruct(entry, Class, json, defer);
}

/**
 * @param {Entry} entry
 * @param {NonNullable<Entry["class"]>} Class
 * @param {unknown} json
 * @param {Defer} defer
 */
function readStruct(entry, Class, json, defer) {
  const struct = fieldsOf(new Class());
  const fields = Object.entries(entry.fields ?? {});
  const isLeftOut = (/** @type {string} */ field) =>
    entry.initialized?.includes(field) && fieldIn(json, field) === undefined;
  for (const [field, type] of fields) {
    if (isLeftOut(field)) struct[field] = lazy(initialValue, entry, struct, field);
    else defer(type, field, struct, field);
  }
  return struct;
}

/**
 * An initializer may use the other fields, so it waits until those have been read.
 * @param {Entry} entry
 * @param {Fields} struct
 * @param {string} field
 */
function initialValue(entry, struct, field) {
  const given = Object.keys(entry.fields ?? {}).filter((it) => !entry.initialized?.includes(it));
  return fieldsOf(entry.make?.(...given.map((it) => struct[it])))[field];
}
