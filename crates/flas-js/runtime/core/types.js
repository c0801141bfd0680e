// Types at run time: tests of a value's outside, and `Type` values.

import { arityOf } from "./apply.js";
import { Failure } from "./failure.js";
import { Cons, Nil } from "./list.js";
import { defineShape, shapeOf } from "./shape.js";
import { isUnset } from "./unset.js";

/** @import { Entry } from "../builtins/json-read.js" */
/** @import { ValueClass } from "./shape.js" */

/**
 * @typedef {object} TypeTest
 * @property {string} name
 * @property {string} [is]
 * @property {ValueClass} [class]
 * @property {Record<string, TypeTest>} [fields]
 * @property {string} [contract]
 * @property {TypeTest} [list]
 * @property {boolean} [nonEmpty]
 * @property {TypeTest} [result]
 * @property {TypeTest[]} [tuple]
 * @property {TypeTest[]} [union]
 */

/**
 * Finishes the test of a type that is part of itself.
 * @param {TypeTest} bare
 * @param {TypeTest} full
 */
export function completeTest(bare, full) {
  return Object.assign(bare, full);
}

/**
 * @param {TypeTest} test
 * @param {unknown} value An evaluated value or a `Failure`.
 * @returns {boolean}
 */
export function isType(test, value) {
  if (test.class) return value instanceof test.class;
  if (test.is) return isKind(test.is, value);
  if (test.list) return value instanceof Cons || (value instanceof Nil && !test.nonEmpty);
  if (test.tuple) return Array.isArray(value) && value.length === test.tuple.length;
  if (test.union) return test.union.some((member) => isType(member, value));
  return contractsOf(value).includes(`${test.contract}`);
}

/**
 * @param {string} kind
 * @param {unknown} value
 */
function isKind(kind, value) {
  switch (kind) {
    case "any":
      return true;
    case "number":
      return typeof value === "number";
    case "string":
      return typeof value === "string";
    case "true":
      return value === true;
    case "false":
      return value === false;
    case "function":
      return arityOf(value) >= 0;
    case "contract":
      return contractsOf(value).length > 0;
    case "error":
      return value instanceof Failure;
    default:
      return shapeOf(value)?.kind === kind;
  }
}

/**
 * The contracts of a handler, a service, a mock or an actor.
 * @param {unknown} value
 * @returns {string[]}
 */
export function contractsOf(value) {
  if (isUnset(value)) return [];
  return /** @type {{ $contracts?: string[] }} */ (value).$contracts ?? [];
}

export class Type {
  /**
   * @param {string} name
   * @param {Entry[]} [schema] A type that the program names has one, to read values of it by.
   */
  constructor(name, schema) {
    this.$text = name;
    this.$schema = schema;
  }
}
defineShape(Type, "Type", "value", ["$text"], "type");

/**
 * @param {string} name
 * @param {Entry[]} schema
 */
export function typeNamed(name, schema) {
  return new Type(name, schema);
}

/** @param {unknown} value */
export function typeOf(value) {
  return new Type(typeName(value));
}

/** @param {unknown} value */
export function typeName(value) {
  if (typeof value === "number") return "Number";
  if (typeof value === "string") return "String";
  if (typeof value === "boolean") return "Boolean";
  if (typeof value === "function") return "Function";
  if (value instanceof Cons || value instanceof Nil) return "List";
  if (value instanceof Failure) return "Error";
  return Array.isArray(value) ? "Tuple" : (shapeOf(value)?.name ?? "Any");
}
