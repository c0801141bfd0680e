// Whether a card that has left a punnet is finished with, or only put away for later.

import { fieldsOf, shapeOf } from "../core/shape.js";
import { peek } from "../core/thunk.js";
import { stateMembers } from "./actor.js";
import { actorsWithin, closeActor } from "./lifecycle.js";

/** @import { Actor, Self } from "./actor.js" */

/**
 * Closes those of some cards that an actor of an application made, and that no actor holds now.
 * @param {Self[]} cards
 */
export function closeAbandoned(cards) {
  const candidates = cards.filter(
    ({ $actor }) => !$actor.closed && $actor.application !== null && $actor.parent?.self,
  );
  if (candidates.length === 0) return;
  let root = candidates[0].$actor;
  while (root.parent !== null) root = root.parent;
  const held = heldBy(actorsWithin(root));
  for (const card of candidates) if (!held.has(card)) closeActor(card.$actor);
}

/**
 * Every value in the state of some actors, at any depth.
 * @param {Actor[]} actors
 */
function heldBy(actors) {
  const held = new Set(actors.flatMap(stateOf));
  // A Set's iterator reaches the values that are added on the way.
  for (const value of held) {
    for (const part of partsOf(value)) if (typeof part === "object") held.add(peek(part));
  }
  return held;
}

/** @param {Actor} actor */
function stateOf({ self, shared }) {
  const members = self ? stateMembers(self).map((member) => fieldsOf(self)[member]) : [];
  return [...members, ...(shared?.values() ?? [])].map(peek);
}

/**
 * @param {unknown} value
 * @returns {unknown[]}
 */
function partsOf(value) {
  if (Array.isArray(value)) return value;
  const shape = shapeOf(value);
  if (shape?.kind !== "object") return shape?.fields.map((field) => fieldsOf(value)[field]) ?? [];
  const actor = /** @type {Partial<Self>} */ (value).$actor;
  // A native object, such as a Crobag, has no record.
  return actor ? stateOf(actor) : Object.values(fieldsOf(value));
}
