// Deep copies, which keep a service from sharing structs and lists with its caller.

import { fieldsOf, isData, shapeOf } from "./shape.js";

/** @import { Fields } from "./shape.js" */

/**
 * Copies the data in settled values. Parts that are shared, or cyclic, are so in the copy too.
 * @param {unknown[]} values
 */
export function deepCopy(values) {
  /** @type {Map<unknown, Fields>} */
  const copies = new Map();
  /** @param {unknown} value */
  const copyOf = (value) => {
    const copy = copies.get(value) ?? shallowCopy(value);
    if (copy !== null) copies.set(value, copy);
    return copy ?? value;
  };
  const result = values.map(copyOf);
  // A Map's iterator reaches the entries that are added on the way.
  for (const copy of copies.values()) {
    for (const key of Array.isArray(copy) ? copy.keys() : (shapeOf(copy)?.fields ?? [])) {
      copy[key] = copyOf(copy[key]);
    }
  }
  return result;
}

/**
 * @param {unknown} value
 * @returns {Fields | null} Null for what cannot change, or is known by its identity.
 */
function shallowCopy(value) {
  if (Array.isArray(value)) return fieldsOf([...value]);
  const shape = shapeOf(value);
  if (!isData(shape) || shape.fields.length === 0) return null;
  const copy = fieldsOf(Object.assign(new shape.Class(), value));
  if (shape.kind === "entity") copy.$id = fieldsOf(value).id;
  return copy;
}
