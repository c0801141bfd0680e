// `Random`: xoshiro128++, with the original implementation's quirks, so that seeds agree with it.

import { list, nil } from "../core/list.js";
import { defineShape } from "../core/shape.js";
import { markChanged } from "../actors/queue.js";

/** @import { Call } from "../actors/call.js" */

export class Random {
  /** @param {number} seed */
  constructor(seed) {
    this.words = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, seed ^ 0xdeadbeef);
    /** The numbers that `next` has shown and `used` has not discarded. @type {number[]} */
    this.shown = [];
  }

  /** @param {Call} call */
  $receive(call) {
    if (call.method === "used") {
      this.shown.splice(0, Number(call.argumentsFor(1)[0]));
      markChanged(null);
    }
    return nil;
  }
}
defineShape(Random, "Random", "object");

/** @param {number} seed */
export function Random$seed(seed) {
  return new Random(seed);
}

export function Random$unseeded() {
  return new Random(Math.random() * 2 ** 32);
}

/**
 * @param {Random} random
 * @param {number} count
 */
export function Random$next(random, count) {
  const wanted = Math.max(0, Math.floor(count));
  while (random.shown.length < wanted) random.shown.push(advance(random.words));
  return list(random.shown.slice(0, wanted));
}

/** @param {Int32Array} words */
function advance(words) {
  const result = (rotate(words[0] + words[3], 7) + words[0]) & 0x7fffffff;
  const shifted = words[1] << 9;
  words[2] ^= words[0];
  words[3] ^= words[1];
  words[1] ^= words[2];
  words[0] ^= words[3];
  words[2] ^= shifted;
  words[3] = rotate(words[3], 11);
  return result;
}

/**
 * Not a true rotation: the shift to the right extends the sign.
 * @param {number} word
 * @param {number} bits
 */
function rotate(word, bits) {
  return (word << bits) | (word >> (32 - bits));
}
