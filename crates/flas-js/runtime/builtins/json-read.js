// Reads JSON as values of a type, checking all of it. `docs/runtime.md` describes schemas.

import { fail } from "../core/failure.js";
import { Cons, nil } from "../core/list.js";
import { fieldsOf } from "../core/shape.js";
import { lazy } from "../core/thunk.js";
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
      parts.push({ type, json: partOf(parent.json, key), holder, slot, parent, key });
    };
    const complain = (/** @type {string} */ problem) => fail(`${pathOf(parent)}: ${problem}`, at);
    fieldsOf(task.holder)[task.slot] = read(schema, schema[task.type], task.json, defer, complain);
    // In reverse, so that the first mistake in the text is the one that is reported.
    for (const part of parts.toReversed()) pending.push(part);
  }
  return result[0];
}

/** The key of a part that is the same JSON as its parent, as the value of a `Some` is. */
const ITSELF = -1;

/**
 * @param {unknown} json
 * @param {string | number} key
 */
function partOf(json, key) {
  if (key === ITSELF) return json;
  return Object.hasOwn(fieldsOf(json), key) ? fieldsOf(json)[key] : undefined;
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
  const members = wanted.union?.map((index) => schema[index]) ?? [wanted];
  const fitting = members.filter((member) => fits(member, json));
  if (fitting.length === 0) {
    if (wanted.is === "other") complain(`a value of type ${wanted.name} cannot be read from JSON`);
    const expected = [...new Set(members.map(expectation))].join(" or ");
    complain(`expected ${expected}, found ${finding(json, members)}`);
  }
  const entry = fitting.length === 1 ? fitting[0] : bestMember(schema, fitting, json, complain);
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
    entry.initialized?.includes(field) && partOf(json, field) === undefined;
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

/**
 * Whether the outside of some JSON is right for a type that is not a union.
 * @param {Entry} entry
 * @param {unknown} json
 */
function fits(entry, json) {
  if (entry.list !== undefined) return Array.isArray(json) && !(entry.nonEmpty && !json.length);
  if (entry.tuple) return Array.isArray(json) && json.length === entry.tuple.length;
  if (entry.some !== undefined) return json !== null && json !== undefined;
  switch (entry.is) {
    case "any":
      return true;
    case "nil":
      return Array.isArray(json) && json.length === 0;
    case "none":
      return json === null || json === undefined;
    case "true":
    case "false":
      return json === (entry.is === "true");
    case "name":
      return json === wordOf(entry);
    case "date":
      return typeof json === "string" && isDay(json);
    case "instant":
      return typeof json === "string" && isMoment(json);
    case "hash":
    case undefined:
      return typeof json === "object" && json !== null && !Array.isArray(json);
    default:
      return typeof json === entry.is;
  }
}

/** @param {string} text */
function isDay(text) {
  // Engines differ on whether the 30th of February is an error or a day in March.
  return /^\d{4}-\d\d-\d\d$/.test(text) && Boolean(new Date(text).toJSON()?.startsWith(text));
}

/** @param {string} text */
function isMoment(text) {
  const hasTime = /^T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/.test(text.slice(10));
  return hasTime && isDay(text.slice(0, 10)) && !Number.isNaN(Date.parse(text));
}

/**
 * Chooses among the members of a union whose outsides all fit.
 * @param {Entry[]} schema
 * @param {Entry[]} members
 * @param {unknown} json
 * @param {(problem: string) => never} complain
 */
function bestMember(schema, members, json, complain) {
  const structs = members.filter((member) => member.fields);
  if (structs.length === 0) return members.find((member) => member.is === "name") ?? members[0];
  const tag = partOf(json, "$type");
  if (tag !== undefined) {
    const named = structs.find((member) => wordOf(member) === tag);
    return (
      named ?? complain(`expected the "$type" ${names(structs)}, found ${JSON.stringify(tag)}`)
    );
  }
  const scores = structs.map((member) => score(schema, member, json));
  const best = structs.filter((_, index) => scores[index] === Math.max(0, ...scores));
  if (best.length > 1) complain(`this could be ${names(best)}, and has no "$type" to say which`);
  const other = members.find((member) => !member.fields);
  return best[0] ?? other ?? complain(`expected the fields of ${names(structs)}`);
}

/**
 * The number of a struct's fields that an object has, or -1 if it lacks one that is needed.
 * @param {Entry[]} schema
 * @param {Entry} entry
 * @param {unknown} json
 */
function score(schema, entry, json) {
  const fields = Object.entries(entry.fields ?? {});
  const missing = fields.filter(([field]) => partOf(json, field) === undefined);
  const mayBeMissing = missing.every(
    ([field, type]) =>
      entry.initialized?.includes(field) ||
      (schema[type].union ?? [type]).some((index) => fits(schema[index], undefined)),
  );
  return mayBeMissing ? fields.length - missing.length : -1;
}

/** @param {Entry} entry */
function wordOf(entry) {
  return entry.class?.prototype.$shape.word;
}

/** @param {Entry[]} entries */
function names(entries) {
  return entries.map(wordOf).join(" or ");
}

/** @param {Entry} entry */
function expectation(entry) {
  if (entry.list !== undefined) return entry.nonEmpty ? "an array with items" : "an array";
  if (entry.tuple) return `an array of ${entry.tuple.length} items`;
  if (entry.some !== undefined) return "a value";
  if (entry.is === "name") return `"${wordOf(entry)}"`;
  if (entry.is === "none") return "null";
  if (entry.is === "nil") return "an empty array";
  if (entry.is === "date") return 'a day such as "2024-02-29"';
  if (entry.is === "instant") return 'a moment such as "2024-02-29T12:00:00Z"';
  if (entry.is === "number" || entry.is === "string") return `a ${entry.is}`;
  return entry.is === "true" || entry.is === "false" ? entry.is : "an object";
}

/**
 * @param {unknown} json
 * @param {Entry[]} expected
 */
function finding(json, expected) {
  if (json === undefined) return "nothing";
  if (json === null || typeof json === "boolean") return `${json}`;
  if (Array.isArray(json)) return `an array of ${json.length} item${json.length === 1 ? "" : "s"}`;
  const wantsText = expected.some((entry) => ["name", "date", "instant"].includes(`${entry.is}`));
  if (typeof json === "string" && wantsText) return JSON.stringify(json.slice(0, 40));
  return typeof json === "object" ? "an object" : `a ${typeof json}`;
}
