// Handlers: values that take the replies to a request.

import { applyMany, arityOf } from "../core/apply.js";
import { nil } from "../core/list.js";
import { defineShape } from "../core/shape.js";
import { force } from "../core/thunk.js";
import { Scope } from "./scope.js";

/** @import { Self } from "./actor.js" */
/** @import { Call } from "./call.js" */

class Handler {
  /**
   * @param {string} name
   * @param {string} contract
   * @param {Self | null} self
   * @param {Record<string, unknown>} methods
   */
  constructor(name, contract, self, methods) {
    this.$name = name;
    this.$contracts = [contract];
    this.$self = self;
    this.$methodNames = Object.keys(methods);
    this.$methods = Object.values(methods);
    /** @type {Scope | null} */
    this.$scope = null;
    this.$settled = false;
  }

  /** @param {Call} call */
  $receive(call) {
    const lifetime = this.$self?.$actor.scope.lifetime;
    const index = this.$methodNames.indexOf(call.method);
    if (index < 0 || lifetime?.ended) return nil;
    if (!call.subscribed) call.scope = this.$scope ??= new Scope(lifetime ?? call.scope.lifetime);
    const method = force(this.$methods[index]);
    // The last argument is unused. It makes a function even of a method that takes nothing.
    return applyMany(method, [...call.argumentsFor(arityOf(method) - 1), nil]);
  }
}
defineShape(Handler, "Handler", "closure", ["$methods"]);

/**
 * @param {string} name
 * @param {string} contract
 * @param {Self | null} self
 * @param {Record<string, unknown>} methods
 */
export function handler(name, contract, self, methods) {
  return new Handler(name, contract, self, methods);
}
