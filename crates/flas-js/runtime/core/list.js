// Lists.

import { defineStruct } from "./shape.js";
import { force } from "./thunk.js";
import { isUnset } from "./unset.js";

export class Nil {
  /** @type {Nil} */
  static $only;
  $settled = true;
}
defineStruct(Nil, "Nil", []);

export const nil = Nil.$only;

export class Cons {
  /**
   * @param {unknown} head
   * @param {unknown} tail
   */
  constructor(head, tail) {
    this.head = head;
    this.tail = tail;
    this.$settled = false;
  }
}
defineStruct(Cons, "Cons", ["head", "tail"]);

/** @param {unknown[]} items */
export function list(items) {
  /** @type {Cons | Nil} */
  let cells = nil;
  for (let index = items.length - 1; index >= 0; index--) cells = new Cons(items[index], cells);
  return cells;
}

/**
 * The items of a list, evaluated. It has no twin, so it is not for use inside a thunk.
 * @param {unknown} cells
 */
export function itemsOf(cells) {
  const items = [];
  for (let cell = force(cells); cell instanceof Cons; cell = force(cell.tail)) {
    items.push(force(cell.head));
  }
  return items;
}

/** @param {unknown} value */
export function orEmpty(value) {
  return isUnset(value) ? nil : value;
}
