// Moves an entry of a Crobag to the place of another.

import { markChanged } from "../actors/queue.js";
import { Crobag$keyAfter, Crobag$keyBefore } from "../builtins/crobag-keys.js";
import { viewAround } from "../view/events.js";

/** @import { Crobag } from "../builtins/crobag.js" */
/** @import { Slot } from "../view/slot.js" */
/** @import { View } from "../view/view.js" */

/** @typedef {{ slot: Slot, bag: Crobag, moved: View, onto: View }} Move */

/**
 * What a drop would move, if it is on another entry of the Crobag that the drag began in.
 * @param {View} dragged
 * @param {Element} target
 * @returns {Move | undefined}
 */
export function planMove(dragged, target) {
  const moved = viewsOutwards(dragged).find((view) => view.parent?.bag);
  const slot = moved?.parent;
  const onto = viewsOutwards(viewAround(target)).find((view) => view.parent === slot);
  const isMove = slot?.bag && moved && onto && onto !== moved && !moved.removed;
  return isMove && slot.bag ? { slot, bag: slot.bag, moved, onto } : undefined;
}

/** @param {Move} move */
export function moveEntry({ slot, bag, moved, onto }) {
  // A container knows its views by their keys, and a punnet by their cards.
  const isKeyed = typeof moved.key === "string";
  const [from, to] = [moved, onto].map((view) =>
    isKeyed ? `${view.key}` : bag.keys[slot.views.indexOf(view)],
  );
  const entity = bag.values[bag.position(from)];
  const key = from < to ? Crobag$keyAfter(bag, to) : Crobag$keyBefore(bag, to);
  bag.remove(from);
  bag.put(key, entity);
  if (isKeyed) moved.key = key;
  markChanged(null);
  return { moved: entity, key };
}

/** @param {View | undefined} innermost */
function viewsOutwards(innermost) {
  const views = [];
  for (let view = innermost; view; view = view.parent?.view) views.push(view);
  return views;
}
