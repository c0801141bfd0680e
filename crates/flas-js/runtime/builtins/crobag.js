// `Crobag`: entities in the order of their keys.

import { list, nil } from "../core/list.js";
import { defineShape, fieldsOf, shapeOf } from "../core/shape.js";
import { requireSet } from "../core/unset.js";
import { markChanged } from "../actors/queue.js";
import { send } from "../actors/send.js";
import { keepScrollPlace } from "../view/scrolling.js";

/** @import { Call } from "../actors/call.js" */

export class Crobag {
  /** Sorted, and unique. @type {string[]} */
  keys = [];
  /** @type {unknown[]} */
  values = [];
  /** How many keys have been made unique. */
  collisions = 0;
  /** Here, so that only a program with a Crobag carries the code. */
  $keepScrollPlace = keepScrollPlace;

  /** @param {Call} call */
  $receive(call) {
    const key = `${call.values[0]}`;
    if (call.method === "window") return this.window(key, call);
    if (call.method === "remove") this.remove(key);
    else if (call.method === "put") this.put(key, entityOf(call));
    else if (call.method === "insert") this.put(this.unusedKey(key), entityOf(call));
    else if (call.method === "upsert") this.upsert(key, entityOf(call));
    markChanged(null);
    return nil;
  }

  /**
   * The index of the first key that is not before a given one.
   * @param {string} key
   */
  position(key) {
    let low = 0;
    let high = this.keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /**
   * @param {string} key
   * @param {unknown} value
   */
  put(key, value) {
    const index = this.position(key);
    const replaced = this.keys[index] === key ? 1 : 0;
    this.keys.splice(index, replaced, key);
    this.values.splice(index, replaced, value);
  }

  /**
   * @param {string} key
   * @param {unknown} value
   */
  upsert(key, value) {
    const index = this.position(key);
    const present = this.keys[index] === key ? this.values[index] : undefined;
    const shape = shapeOf(present);
    if (shape === undefined || shape !== shapeOf(value)) this.put(key, value);
    else for (const field of shape.fields) fieldsOf(present)[field] = fieldsOf(value)[field];
  }

  /** @param {string} key */
  remove(key) {
    const index = this.position(key);
    if (this.keys[index] !== key) return;
    this.keys.splice(index, 1);
    this.values.splice(index, 1);
  }

  /**
   * The suffix sorts low and counts up, so entries of one key stay together, oldest first.
   * @param {string} key
   */
  unusedKey(key) {
    let candidate = key;
    while (this.keys[this.position(candidate)] === candidate) {
      candidate = `${key}!${(++this.collisions).toString(36).padStart(6, "0")}`;
    }
    return candidate;
  }

  /**
   * @param {string} from
   * @param {Call} call
   */
  window(from, call) {
    const size = Math.max(0, Number(call.argumentsFor(2)[1]));
    const first = this.position(from);
    const entries = this.keys
      .slice(first, first + size)
      .map((key, index) => send(call.handler, "next", [key, this.values[first + index]], null));
    return list([...entries, send(call.handler, "done", [], null)]);
  }
}
defineShape(Crobag, "Crobag", "object");

/** @param {Call} call */
function entityOf(call) {
  return requireSet(call.argumentsFor(2)[1]);
}

export function Crobag$new() {
  return new Crobag();
}

/** @param {Crobag} bag */
export function Crobag$size(bag) {
  return bag.keys.length;
}
