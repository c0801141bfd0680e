// The value of a state member that has never been assigned.

import { fail } from "./failure.js";

/** Gives itself for every property, so that generated code reads fields without a check. */
class Unset {
  #field;

  /** @param {string} field */
  constructor(field) {
    this.#field = field;
  }

  /** @param {string} hint */
  [Symbol.toPrimitive](hint) {
    return hint === "string" ? "" : fail(`'${this.#field}' has not been set`);
  }

  static {
    const everyProperty = new Proxy(Object.create(null), { get: (_target, _key, self) => self });
    Reflect.deleteProperty(this.prototype, "constructor");
    Object.setPrototypeOf(this.prototype, everyProperty);
  }
}

const unsetByField = /** @type {Map<string, Unset>} */ (new Map());

/**
 * @param {string} field
 * @returns {unknown}
 */
export function unset(field) {
  let value = unsetByField.get(field);
  if (value === undefined) unsetByField.set(field, (value = new Unset(field)));
  return value;
}

/** @param {unknown} value An evaluated value. */
export function isUnset(value) {
  return value instanceof Unset;
}

/**
 * Gives a value back, or fails, naming the field, if it is unset.
 * @template T
 * @param {T} value
 */
export function requireSet(value) {
  if (value instanceof Unset) value[Symbol.toPrimitive]("default");
  return value;
}
