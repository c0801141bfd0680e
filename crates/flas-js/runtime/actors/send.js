// The message that calls a method.

import { deepCopy } from "../core/copy.js";
import { fail } from "../core/failure.js";
import { itemsOf, list } from "../core/list.js";
import { settle } from "../core/settle.js";
import { defineStruct } from "../core/shape.js";
import { force } from "../core/thunk.js";
import { isUnset } from "../core/unset.js";
import { runBatch } from "./batch.js";
import { Call } from "./call.js";
import { environment } from "./environment.js";
import { enqueue } from "./queue.js";

/** @import { Observer } from "./batch.js" */
/** @import { Receiver } from "./call.js" */
/** @import { Scope } from "./scope.js" */
/** @import { SubscriptionRequest } from "./subscription.js" */

export class Send {
  /**
   * @param {unknown} target
   * @param {unknown} method
   * @param {unknown} values A list.
   */
  constructor(target, method, values) {
    this.target = target;
    this.method = method;
    this.arguments = values;
    this.$settled = false;
    /** @type {string | null} */
    this.$contract = null;
    /** @type {SubscriptionRequest | null} */
    this.$request = null;
    /** @type {string | undefined} */
    this.$at = undefined;
  }

  $prepare() {
    this.target = settle(force(this.target));
    this.method = force(this.method);
    if (!isUnset(this.target)) requireReceiver(this.target, `'${this.method}' was sent to`);
    this.arguments = settle(list(itemsOf(this.arguments)));
    this.$request?.prepare();
  }

  /**
   * @param {Scope} scope
   * @param {Observer} [observer]
   */
  $apply(scope, observer) {
    const target = /** @type {Receiver} */ (this.target);
    if (isUnset(target)) return environment.log(`'${this.method}' was sent to an unset value`);
    if (!target.$queued) return this.$call(target, scope);
    if (observer) return observer.queued(this);
    const call = this.$call(target, scope);
    return enqueue(() => runBatch(call));
  }

  /**
   * @param {Receiver} target
   * @param {Scope} scope
   */
  $call(target, scope) {
    const values = itemsOf(this.arguments);
    const given = target.$copies ? deepCopy(values) : values;
    const call = new Call(target, this.$contract, `${this.method}`, given, scope);
    call.handler = this.$request?.open(scope) ?? call.handler;
    call.at = this.$at;
    return call;
  }
}
defineStruct(Send, "Send", ["target", "method", "arguments"]);

/**
 * @param {unknown} target
 * @param {unknown} method
 * @param {unknown[]} values
 * @param {string | null} contract
 * @param {string} [at]
 */
export function send(target, method, values, contract, at) {
  const message = new Send(target, method, list(values));
  message.$contract = contract;
  message.$at = at;
  return message;
}

/**
 * @param {unknown} value
 * @param {string} use How the value was used, to start the message with.
 */
export function requireReceiver(value, use) {
  const receiver = /** @type {Receiver} */ (value);
  return typeof receiver.$receive === "function"
    ? receiver
    : fail(`${use} a value with no methods`);
}
