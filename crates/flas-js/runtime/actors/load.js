// `Lifecycle.load`, and the `state` that follows it when a card has shown the entity before.

import { hash } from "../core/hash.js";
import { fieldsOf, shapeOf } from "../core/shape.js";
import { stateMembers } from "./actor.js";
import { callLifecycle } from "./lifecycle.js";
import { whenIdle } from "./queue.js";

/** @import { Hash } from "../core/hash.js" */
/** @import { Definition, Self } from "./actor.js" */

/** For each entity, the state that each kind of card was in when it last left it. */
const recorded = /** @type {WeakMap<object, Map<Definition, Hash>>} */ (new WeakMap());

/**
 * @param {Self} self
 * @param {unknown} value Settled.
 */
export function loadInto(self, value) {
  const actor = self.$actor;
  // To load another thing is to leave the one before.
  actor.onClose?.();
  actor.onClose = null;
  callLifecycle(self, "load", [value]);
  if (shapeOf(value)?.kind !== "entity") return;
  const entity = fieldsOf(value);
  const state = recorded.get(entity)?.get(self.$definition);
  if (state) whenIdle(() => callLifecycle(self, "state", [state]));
  actor.onClose = () => record(self, entity);
}

/**
 * @param {Self} self
 * @param {object} entity
 */
function record(self, entity) {
  const state = hash(stateMembers(self).flatMap((member) => [member, fieldsOf(self)[member]]));
  recorded.set(entity, (recorded.get(entity) ?? new Map()).set(self.$definition, state));
}
