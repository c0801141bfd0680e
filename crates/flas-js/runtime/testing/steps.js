// The steps that make values, change them and compare them.

import { equalBy } from "../core/equal.js";
import { settle } from "../core/settle.js";
import { describeValue } from "../core/show.js";
import { attempt, force } from "../core/thunk.js";
import { contractsOf } from "../core/types.js";
import { requireSet } from "../core/unset.js";
import { requireField, writeField } from "../actors/assign.js";
import { enqueueBatch } from "../actors/batch.js";
import { wireActor } from "../actors/create.js";
import { closeActor } from "../actors/lifecycle.js";
import { send } from "../actors/send.js";
import { subscribe } from "../actors/subscription.js";
import { mainChain, mount } from "../view/cards.js";
import { failStep } from "./test.js";

/** @import { ActorClass, Self } from "../actors/actor.js" */
/** @import { Test } from "./test.js" */

/**
 * @param {Test} test
 * @param {ActorClass} Class
 */
export function dataActor(test, Class) {
  const self = wireActor(Class, test.$actor);
  test.$actor.providers.push(...self.$actor.providers);
  if (self.$definition.kind === "card") test.frames.set(self, mount(test.root, mainChain(self)));
  test.finishStep();
  return self;
}

/**
 * @param {Test} test
 * @param {unknown} value
 * @returns {unknown} The value in full, or a thunk if it is an Error.
 */
export function dataValue(test, value) {
  const settled = settle(value);
  test.finishStep();
  return settled;
}

/**
 * @param {Test} test
 * @param {unknown} actual
 * @param {unknown} expected
 */
export function assertStep(test, actual, expected) {
  if (!equalBy(attempt, actual, expected)) differ("the values are not equal", actual, expected);
  test.finishStep();
}

/**
 * @param {Test} test
 * @param {unknown} actual
 * @param {unknown} expected
 */
export function identicalStep(test, actual, expected) {
  if (attempt(actual) !== attempt(expected)) {
    differ("these are two values, and not one and the same", actual, expected);
  }
  test.finishStep();
}

/**
 * @param {string} message
 * @param {unknown} actual
 * @param {unknown} expected
 */
function differ(message, actual, expected) {
  failStep(message, { expected: describeValue(expected), actual: describeValue(actual) });
}

/**
 * Unlike an `Assign`, it can store an Error, for a test of what a card does with one.
 * @param {Test} test
 * @param {unknown} target
 * @param {string} field
 * @param {unknown} value
 */
export function shoveStep(test, target, field, value) {
  const holder = force(target);
  requireField(holder, field);
  writeField(holder, field, settle(value));
  test.finishStep();
}

/**
 * @param {Test} test
 * @param {unknown} messages
 */
export function invokeStep(test, messages) {
  enqueueBatch(messages, test.$actor.scope);
  test.finishStep();
}

/**
 * @param {Test} test
 * @param {unknown} actor
 * @param {string} contract
 * @param {string} method
 * @param {unknown[]} values
 * @param {unknown} handler
 */
export function contractStep(test, actor, contract, method, values, handler) {
  if (!contractsOf(force(actor)).includes(contract)) {
    failStep(`${describeValue(actor)} does not implement ${contract}`);
  }
  invokeStep(test, subscribe(send(actor, method, values, contract), handler, null));
}

/**
 * @param {Test} test
 * @param {unknown} card
 */
export function closeStep(test, card) {
  const actor = /** @type {Partial<Self>} */ (requireSet(force(card))).$actor;
  if (!actor || actor.owner !== actor) failStep("only a card or an agent can be closed");
  closeActor(actor);
  test.finishStep();
}
