// The calls that an application makes on an actor's `Lifecycle`, and the end of an actor.

import { runMethod } from "./actor.js";
import { runBatch } from "./batch.js";
import { Call } from "./call.js";
import { markChanged, runQueue } from "./queue.js";

/** @import { Actor, Self } from "./actor.js" */

/**
 * A program may declare a `Lifecycle` of its own, as the original's programs had to.
 * @param {string} contract
 */
export function isLifecycle(contract) {
  return /(^|\.)Lifecycle$/.test(contract);
}

/**
 * Runs a `Lifecycle` method, if the actor has it. What that queues stays queued.
 * @param {Self} self
 * @param {string} method
 * @param {unknown[]} values Settled.
 */
export function callLifecycle(self, method, values) {
  for (const { contract, methods } of self.$definition.implementations ?? []) {
    if (!isLifecycle(contract)) continue;
    const receiver = { $receive: (/** @type {Call} */ call) => runMethod(self, methods, call) };
    runBatch(new Call(receiver, contract, method, values, self.$actor.scope));
  }
}

/**
 * An actor and all that are inside it, each before its own children.
 * @param {Actor} root
 */
export function actorsWithin(root) {
  const actors = [root];
  for (const actor of actors) {
    for (const child of actor.children) actors.push(child);
  }
  return actors;
}

/**
 * Ends an actor and its subscriptions. Those inside it go first, while its services still answer.
 * It runs the queue, so it is not for use from a job.
 * @param {Actor} root
 */
export function closeActor(root) {
  for (const actor of actorsWithin(root).toReversed()) {
    if (actor.closed) continue;
    if (actor.self && actor.application) callLifecycle(actor.self, "closing", []);
    runQueue();
    actor.onClose?.();
    actor.scope.lifetime.end();
    actor.parent?.children.delete(actor);
  }
  markChanged(null);
}
