// Entities: structs that have an identity.

import { defineShape } from "./shape.js";

/** @import { ValueClass } from "./shape.js" */

let lastSerial = 0;

export class Id {
  constructor() {
    this.serial = ++lastSerial;
  }
}
defineShape(Id, "Id", "value", ["serial"]);

/**
 * @param {ValueClass} Class
 * @param {string} name
 * @param {string[]} fields
 */
export function defineEntity(Class, name, fields) {
  defineShape(Class, name, "entity", fields);
  if (fields.length === 0) Class.$only = new Class();
  // Made on demand: few programs ask for it.
  Object.defineProperty(Class.prototype, "id", {
    get() {
      return (this.$id ??= new Id());
    },
  });
}
