// What the runtime knows about each class of value, so that it can walk, compare and show any.

import { isUnset } from "./unset.js";

/**
 * @typedef {object} Shape
 * @property {string} name The qualified name of the type.
 * @property {"struct" | "entity" | "value" | "closure" | "object" | "card" | "agent" | "service"} kind
 *   A `value` is of a native type. A `closure` is a function or a handler.
 * @property {string[]} fields The properties that hold values which may be lazy.
 * @property {string} word What `show` writes before the fields.
 * @property {ValueClass} Class
 */

/** @typedef {(new (...fields: never[]) => object) & { $only?: object }} ValueClass */

/** @typedef {Record<string, unknown>} Fields */

/**
 * @param {ValueClass} Class
 * @param {string} name
 * @param {Shape["kind"]} kind
 * @param {string[]} [fields]
 * @param {string} [word]
 */
export function defineShape(Class, name, kind, fields = [], word = name.replace(/.*\./, "")) {
  Class.prototype.$shape = { name, kind, fields, word, Class };
}

/**
 * @param {ValueClass} Class
 * @param {string} name
 * @param {string[]} fields
 */
export function defineStruct(Class, name, fields) {
  defineShape(Class, name, "struct", fields);
  if (fields.length === 0) Class.$only = new Class();
}

/**
 * @param {unknown} value An evaluated value.
 * @returns {Shape | undefined} Nothing for a primitive, a function, a tuple or an unset value.
 */
export function shapeOf(value) {
  if (typeof value !== "object" || isUnset(value)) return undefined;
  return /** @type {{ $shape?: Shape } | null} */ (value)?.$shape;
}

/**
 * Whether values of a shape are known by their content, not by their identity.
 * @param {Shape | undefined} shape
 * @returns {shape is Shape & { kind: "struct" | "entity" | "value" }}
 */
export function isData(shape) {
  return shape?.kind === "struct" || shape?.kind === "entity" || shape?.kind === "value";
}

/**
 * A value as something whose fields can be read and written by name.
 * @param {unknown} value
 */
export function fieldsOf(value) {
  return /** @type {Fields} */ (value);
}
