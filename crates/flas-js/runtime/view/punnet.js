// Punnets: fields that hold cards.

import { fail } from "../core/failure.js";
import { Cons, itemsOf } from "../core/list.js";
import { shapeOf } from "../core/shape.js";
import { typeName } from "../core/types.js";
import { createActor } from "../actors/create.js";
import { closeAbandoned } from "../actors/holding.js";
import { closeActor } from "../actors/lifecycle.js";
import { loadInto } from "../actors/load.js";
import { frameTemplate, frameWatcher, frames, mainChain } from "./cards.js";
import { asCrobag, nothingWanted } from "./items.js";
import { reconcile } from "./reconcile.js";
import { claimSlot } from "./slot.js";

/** @import { Self } from "../actors/actor.js" */
/** @import { Slot } from "./slot.js" */
/** @import { View } from "./view.js" */

/** The cards that punnets made, and the entity that each shows. @type {WeakMap<Self, unknown>} */
const entityOfCard = new WeakMap();

/**
 * @param {Slot} slot
 * @param {unknown} value
 */
export function showCards(slot, value) {
  const bag = (slot.bag = asCrobag(value));
  const cards = bag ? cardsFor(slot, bag.values) : value instanceof Cons ? itemsOf(value) : [value];
  const wanted = nothingWanted();
  for (const card of cards) {
    if (!canShow(slot, card)) continue;
    wanted.keys.push(card);
    wanted.chains.push(mainChain(card));
    wanted.templates.push(frameTemplate);
  }
  claimSlot(slot, "views");
  bag?.$keepScrollPlace(slot);
  reconcile(slot, 0, wanted, false);
  for (const frame of slot.views) frames.add(frame);
  frameWatcher.onGone = closeGone;
}

/**
 * @param {Slot} slot
 * @param {unknown} value
 * @returns {value is Self}
 */
function canShow(slot, value) {
  if (shapeOf(value)?.kind !== "card" || /** @type {Self} */ (value).$actor.closed) return false;
  for (let outer = /** @type {Slot | null} */ (slot); outer !== null; outer = outer.view.parent) {
    if (outer.view.chain[0] === value) fail("a card cannot be shown inside itself");
  }
  return true;
}

/**
 * A card for each entity: the one that it has in this punnet, or else a new one.
 * @param {Slot} slot
 * @param {unknown[]} entities
 */
function cardsFor(slot, entities) {
  const [creator] = slot.view.chain;
  const cards = new Map(slot.views.map(({ chain: [card] }) => [entityOfCard.get(card), card]));
  // All are looked up first, so that a failure leaves no card made but never shown.
  const classes = entities.map((entity) => cardClassFor(creator, entity));
  return entities.map((entity, index) => {
    const card =
      cards.get(entity) ?? createActor(classes[index], creator, (self) => loadInto(self, entity));
    cards.set(entity, card);
    entityOfCard.set(card, entity);
    return card;
  });
}

/**
 * @param {Self} creator
 * @param {unknown} entity
 */
function cardClassFor(creator, entity) {
  const entry = creator.$actor.application?.cardsByEntity?.find(
    ([Class]) => entity instanceof Class,
  );
  return entry?.[1] ?? fail(`no application names a card for ${typeName(entity)}`);
}

/** @param {View[]} gone */
function closeGone(gone) {
  const onShow = new Set([...frames].map((frame) => frame.chain[0]));
  const cards = gone.map((frame) => frame.chain[0]).filter((card) => !onShow.has(card));
  for (const card of cards) if (entityOfCard.has(card)) closeActor(card.$actor);
  closeAbandoned(cards);
}
