// A method's result: evaluated in full against the old state, then applied in order.

import { Failure, caught, fail } from "../core/failure.js";
import { Cons, nil, orEmpty } from "../core/list.js";
import { force } from "../core/thunk.js";
import { environment } from "./environment.js";
import { births, completeBirths, enqueue } from "./queue.js";

/** @import { Scope } from "./scope.js" */

/**
 * @typedef {object} Batch
 * @property {unknown} messages Lazy.
 * @property {Scope} scope The sender. Evaluating the messages may change it.
 * @property {string} [at] The place to blame for a failure that has none.
 */

/**
 * @typedef {object} Message
 * @property {() => void} $prepare Evaluates what it carries, and fails if it cannot be applied.
 * @property {(scope: Scope, observer?: Observer) => Batch | void} $apply May give a batch to run at once.
 * @property {unknown} [$standsFor] Other messages, to use in its place.
 * @property {string} [$at]
 */

/**
 * Takes the place of the queue and the log, for `dispatch`.
 * @typedef {object} Observer
 * @property {(message: Message) => void} queued
 * @property {() => void} stateChanged
 * @property {(failure: Failure) => void} reject
 */

/**
 * @param {unknown} messages
 * @param {Scope} scope
 */
export function enqueueBatch(messages, scope) {
  enqueue(() => runBatch({ messages, scope }));
}

/**
 * Runs a batch and, depth first, those that it leads to at once.
 * @param {Batch} first
 * @param {Observer} [observer]
 */
export function runBatch(first, observer) {
  /** The messages that wait their turn, the next one last. @type {[Message, Scope][]} */
  const waiting = [];
  /** @type {Batch | void} */
  let batch = first;
  for (;;) {
    if (batch) {
      const messages = prepare(batch, observer);
      for (const message of messages.toReversed()) waiting.push([message, batch.scope]);
    }
    const next = waiting.pop();
    if (next === undefined) return;
    batch = next[0].$apply(next[1], observer);
  }
}

/**
 * @param {Batch} batch
 * @param {Observer | undefined} observer
 * @returns {Message[]} None, if any of them fails.
 */
function prepare(batch, observer) {
  const firstBirth = births.length;
  let at = batch.at;
  try {
    const messages = flatten(batch.messages);
    for (const message of messages) {
      at = message.$at ?? batch.at;
      message.$prepare();
    }
    completeBirths(firstBirth);
    return messages;
  } catch (thrown) {
    births.length = firstBirth;
    const failure = caught(thrown);
    (observer ?? environment).reject(new Failure(failure.message, failure.at ?? at));
    return [];
  }
}

/** @param {unknown} root */
function flatten(root) {
  const messages = [];
  const pending = [root];
  while (pending.length > 0) {
    const value = orEmpty(force(pending.pop()));
    const message = /** @type {Message} */ (value);
    if (value instanceof Cons) pending.push(value.tail, value.head);
    else if (message.$standsFor !== undefined) pending.push(message.$standsFor);
    else if (typeof message.$apply === "function") messages.push(message);
    else if (value !== nil) fail("a value that is not a message was sent");
  }
  return messages;
}
