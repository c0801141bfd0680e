// Which type of a schema some JSON is a value of, judged by its outside, or why it is of none.

import { fieldsOf } from "../core/shape.js";

/** @import { Entry } from "./json-read.js" */

/**
 * The type that is wanted or, if that is a union, the member to read.
 * @param {Entry[]} schema
 * @param {Entry} wanted
 * @param {unknown} json
 * @param {(problem: string) => never} complain
 */
export function fittingEntry(schema, wanted, json, complain) {
  const members = wanted.union?.map((index) => schema[index]) ?? [wanted];
  const fitting = members.filter((member) => fits(member, json));
  if (fitting.length === 0) {
    if (wanted.is === "other") complain(`a value of type ${wanted.name} cannot be read from JSON`);
    const expected = [...new Set(members.map(expectation))].join(" or ");
    complain(`expected ${expected}, found ${finding(json, members)}`);
  }
  return fitting.length === 1 ? fitting[0] : bestMember(schema, fitting, json, complain);
}

/**
 * @param {unknown} json An object or an array.
 * @param {string | number} key
 */
export function fieldIn(json, key) {
  return Object.hasOwn(fieldsOf(json), key) ? fieldsOf(json)[key] : undefined;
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
  const tag = fieldIn(json, "$type");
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
  const missing = fields.filter(([field]) => fieldIn(json, field) === undefined);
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
