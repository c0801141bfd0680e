// How `requires` finds a provider.

import { nil } from "../core/list.js";
import { defineShape, fieldsOf } from "../core/shape.js";
import { Actor, runMethod } from "./actor.js";
import { runBatch } from "./batch.js";
import { Call } from "./call.js";
import { environment } from "./environment.js";
import { enqueue } from "./queue.js";

/** @import { Implementation, Provider, Self } from "./actor.js" */

/**
 * The container's own way of answering a contract, for an actor that is in `user`. It comes with the
 * `requires`, so a program carries no service that it does not ask for.
 * @typedef {(call: Call, user: Actor) => void} Serve
 */

/** One `provides` of an actor. */
export class Service {
  /**
   * @param {Self} self
   * @param {Implementation} implementation
   * @param {boolean} isRequired False for the name by which an actor calls its own service.
   */
  constructor(self, implementation, isRequired) {
    this.$self = self;
    this.$provider = self.$actor;
    this.$methods = implementation.methods;
    this.$contracts = [implementation.contract];
    this.$queued = this.$copies = isRequired;
  }

  /** @param {Call} call */
  $receive(call) {
    return runMethod(this.$self, this.$methods, call);
  }
}
defineShape(Service, "Service", "service");

/**
 * The container: the root of the chain along which services are looked up.
 * @param {Provider[]} providers Those that the page has written in JavaScript.
 */
export function createContainer(providers = []) {
  const container = new Actor(null, null);
  container.providers = providers;
  return container;
}

/**
 * The nearest provider of a contract, from an actor outwards.
 * @param {Actor} nearest
 * @param {string} contract
 * @param {Serve} [serve]
 * @returns {Provider}
 */
export function findService(nearest, contract, serve) {
  for (let actor = /** @type {Actor | null} */ (nearest); actor !== null; actor = actor.parent) {
    const found = actor.providers.findLast(
      (provider) => provider.$contracts[0] === contract && !provider.$provider?.closed,
    );
    if (found) return found;
  }
  return containerService(contract, (call) =>
    serve ? serve(call, nearest) : refuse(contract, call),
  );
}

/**
 * An object uses what its creator requires or, failing that, provides.
 * @param {Actor} creator
 * @param {string} contract
 * @param {Serve} [serve]
 */
export function findServiceForObject(creator, contract, serve) {
  for (const { self } of [creator, creator.owner]) {
    const required = self?.$definition.requires?.find((entry) => entry[1] === contract);
    if (required) return fieldsOf(self)[required[0]];
  }
  return findService(creator.owner, contract, serve);
}

/**
 * @param {string} contract
 * @param {(call: Call) => void} answer
 * @returns {Provider}
 */
export function containerService(contract, answer) {
  return {
    $contracts: [contract],
    $queued: true,
    $copies: true,
    $receive(call) {
      answer(call);
      return nil;
    },
  };
}

/**
 * @param {string} contract
 * @param {Call} call
 */
function refuse(contract, call) {
  const message = `there is no service for ${contract}:${call.method}`;
  environment.log(message);
  reply(call, "failure", [message]);
}

/**
 * @param {Call} call
 * @param {string} method
 * @param {unknown[]} values
 */
export function reply(call, method, values) {
  enqueue(() => runBatch(new Call(call.handler, null, method, values, call.scope)));
}
