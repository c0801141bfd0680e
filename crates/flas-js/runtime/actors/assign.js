// The message that changes a field.

import { fail } from "../core/failure.js";
import { settle } from "../core/settle.js";
import { defineStruct, fieldsOf, shapeOf } from "../core/shape.js";
import { force } from "../core/thunk.js";
import { requireSet } from "../core/unset.js";
import { markChanged } from "./queue.js";

/** @import { Self } from "./actor.js" */
/** @import { Observer } from "./batch.js" */

export class Assign {
  /**
   * @param {unknown} target
   * @param {unknown} field
   * @param {unknown} value
   */
  constructor(target, field, value) {
    this.target = target;
    this.field = field;
    this.value = value;
    this.$settled = false;
    /** @type {string | undefined} */
    this.$at = undefined;
  }

  $prepare() {
    this.target = force(this.target);
    this.field = force(this.field);
    requireField(this.target, `${this.field}`);
    this.value = settle(force(this.value));
  }

  /**
   * @param {unknown} _scope
   * @param {Observer} [observer]
   */
  $apply(_scope, observer) {
    writeField(this.target, `${this.field}`, this.value);
    if (fieldsOf(this.target).$actor) observer?.stateChanged();
  }
}
defineStruct(Assign, "Assign", ["target", "field", "value"]);

/**
 * @param {unknown} target
 * @param {unknown} field
 * @param {unknown} value
 * @param {string} [at]
 */
export function assign(target, field, value, at) {
  const message = new Assign(target, field, value);
  message.$at = at;
  return message;
}

/**
 * Fails unless a field is one that a program may change. A hand-made `Assign` can name anything.
 * @param {unknown} target
 * @param {string} field
 */
export function requireField(target, field) {
  const shape = shapeOf(requireSet(target));
  const exists = fieldsOf(target).$actor
    ? field[0] !== "$" && Object.hasOwn(fieldsOf(target), field)
    : (shape?.kind === "struct" || shape?.kind === "entity") && shape.fields.includes(field);
  if (!exists) fail(`there is no field '${field}' to assign to`);
}

/**
 * @param {unknown} target
 * @param {string} field
 * @param {unknown} value Settled.
 */
export function writeField(target, field, value) {
  fieldsOf(target)[field] = value;
  const actor = /** @type {Partial<Self>} */ (target).$actor;
  // Only an actor can see its own state. Who holds an object or a struct is not recorded.
  markChanged(actor && actor.owner === actor ? actor : null);
}
