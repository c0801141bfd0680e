// Subscriptions: the link from a service back to a handler, which can be cut.

import { fail } from "../core/failure.js";
import { nil } from "../core/list.js";
import { settle } from "../core/settle.js";
import { defineShape } from "../core/shape.js";
import { force } from "../core/thunk.js";
import { isUnset, requireSet } from "../core/unset.js";
import { Lifetime, Scope } from "./scope.js";
import { Send, requireReceiver } from "./send.js";

/** @import { Call, Receiver } from "./call.js" */

/**
 * @param {unknown} message A `Send`.
 * @param {unknown} handler
 * @param {unknown} name
 */
export function subscribe(message, handler, name) {
  if (isUnset(message)) return message;
  if (!(message instanceof Send)) return fail("only a Send can have a handler");
  const copy = Object.assign(new Send(message.target, message.method, message.arguments), message);
  copy.$request = new SubscriptionRequest(handler, name);
  return copy;
}

/** What a `Send` knows of the subscription that it will make. */
export class SubscriptionRequest {
  /**
   * @param {unknown} handler
   * @param {unknown} name
   */
  constructor(handler, name) {
    this.handler = handler;
    this.name = name;
  }

  prepare() {
    this.handler = settle(requireSet(force(this.handler)));
    if (this.handler !== null) requireReceiver(this.handler, "the handler is");
    this.name = force(this.name);
  }

  /**
   * @param {Scope} sender
   * @returns {Receiver | null}
   */
  open(sender) {
    if (this.handler === null) return null;
    // One without a name can end only with its sender. Sharing the sender's lifetime means that
    // nothing keeps a list of them, so a card can make any number.
    const lifetime = this.name === null ? sender.lifetime : claimName(sender, `${this.name}`);
    return new Subscription(/** @type {Receiver} */ (this.handler), new Scope(lifetime));
  }
}

/**
 * Cancels the subscription that has a name, and starts the lifetime of the next.
 * @param {Scope} sender
 * @param {string} name
 */
function claimName(sender, name) {
  const lifetime = new Lifetime(sender.lifetime);
  lifetime.name = name;
  sender.names ??= new Map();
  sender.names.get(name)?.end();
  sender.names.set(name, lifetime);
  return lifetime;
}

/** What a service is given in place of the handler. */
export class Subscription {
  /**
   * @param {Receiver} handler
   * @param {Scope} scope
   */
  constructor(handler, scope) {
    this.$wrapped = handler;
    this.$contracts = handler.$contracts;
    this.$scope = scope;
  }

  /** @param {Call} call */
  $receive(call) {
    return passOn(this, call);
  }
}
defineShape(Subscription, "Handler", "closure");

/**
 * A handler that one service passed to another is behind a subscription for each.
 * @param {Subscription} outermost
 * @param {Call} call
 * @returns {unknown}
 */
function passOn(outermost, call) {
  /** @type {Receiver} */
  let receiver = outermost;
  for (; receiver instanceof Subscription; receiver = receiver.$wrapped) {
    if (receiver.$scope.lifetime.ended) return nil;
    call.scope = receiver.$scope;
  }
  call.subscribed = true;
  return receiver.$receive(call);
}
