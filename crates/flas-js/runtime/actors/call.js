// A method call on its way to whatever will receive it.

import { fail } from "../core/failure.js";
import { nil } from "../core/list.js";
import { lazy } from "../core/thunk.js";

/** @import { Scope } from "./scope.js" */

/**
 * Whatever can be the target of a `Send`.
 * @typedef {object} Receiver
 * @property {(call: Call) => unknown} $receive Gives the messages, and makes itself the call's scope.
 * @property {string[]} [$contracts]
 * @property {boolean} [$queued] Whether calls wait in the queue, rather than run at once.
 * @property {boolean} [$copies] Whether it gets copies of the arguments.
 * @property {Receiver | null} [$wrapped] The receiver that it stands for.
 */

/** The handler of a call that names none. @type {Receiver} */
export const noHandler = { $receive: () => nil };

/** It is also the batch of the messages that the method gives. */
export class Call {
  /**
   * @param {Receiver} target
   * @param {string | null} contract
   * @param {string} method
   * @param {unknown[]} values
   * @param {Scope} scope
   */
  constructor(target, contract, method, values, scope) {
    this.contract = contract;
    this.method = method;
    this.values = values;
    this.scope = scope;
    this.handler = noHandler;
    /** Whether it came through a subscription, which is then the scope of the handler's messages. */
    this.subscribed = false;
    /** @type {string | undefined} */
    this.at = undefined;
    this.messages = lazy(() => target.$receive(this));
  }

  /**
   * The arguments for a method, with the handler if there is room for it.
   * @param {number} wanted
   */
  argumentsFor(wanted) {
    const { values } = this;
    if (wanted === values.length) return values;
    if (wanted === values.length + 1) return [...values, this.handler];
    return fail(`'${this.method}' cannot take ${values.length} arguments`);
  }
}

/**
 * @template T
 * @param {Record<string, T> | undefined} methods
 * @param {string} name It may be one that every JavaScript object has.
 */
export function methodNamed(methods, name) {
  return methods && Object.hasOwn(methods, name) ? methods[name] : undefined;
}
