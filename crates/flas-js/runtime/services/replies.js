// How a service that works outside the queue answers, and hears that it need not.

import { flush } from "../actors/queue.js";
import { Lifetime } from "../actors/scope.js";
import { reply } from "../actors/services.js";
import { Subscription } from "../actors/subscription.js";

/** @import { Call } from "../actors/call.js" */

/**
 * Replies from a callback of the host, where no queue is running.
 * @param {Call} call
 * @param {string} method
 * @param {unknown[]} values
 */
export function replyNow(call, method, values) {
  reply(call, method, values);
  flush();
}

/**
 * Runs `stop` when a call's subscription is cancelled, or at once if it has been.
 * @param {Call} call
 * @param {() => void} stop
 * @returns {() => void} Stops watching, for work that is done.
 */
export function whenCancelled(call, stop) {
  /** @type {Lifetime[]} */
  const watches = [];
  // A handler that was passed from service to service is behind a subscription for each.
  for (let handler = call.handler; handler instanceof Subscription; handler = handler.$wrapped) {
    watches.push(new Lifetime(handler.$scope.lifetime));
  }
  const release = () => {
    for (const watch of watches) watch.parent?.children.delete(watch);
  };
  const cancel = () => {
    release();
    stop();
  };
  for (const watch of watches) watch.onEnd = cancel;
  if (watches.some((watch) => watch.ended)) cancel();
  return release;
}
