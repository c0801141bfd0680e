// How `requires` finds a provider, and the services that the container itself provides.

import { nil } from "../core/list.js";
import { defineShape, fieldsOf } from "../core/shape.js";
import { Actor, runMethod } from "./actor.js";
import { runBatch } from "./batch.js";
import { Call } from "./call.js";
import { environment } from "./environment.js";
import { enqueue, flush } from "./queue.js";

/** @import { Implementation, Provider, Self } from "./actor.js" */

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

/** The container: the root of the chain along which services are looked up. */
export function createContainer() {
  const container = new Actor(null, null);
  container.providers.push(containerService("Repeater", repeat));
  return container;
}

/**
 * The nearest provider of a contract, from an actor outwards.
 * @param {Actor | null} nearest
 * @param {string} contract
 * @returns {Provider}
 */
export function findService(nearest, contract) {
  for (let actor = nearest; actor !== null; actor = actor.parent) {
    const found = actor.providers.findLast(
      (provider) => provider.$contracts[0] === contract && !provider.$provider?.closed,
    );
    if (found) return found;
  }
  return containerService(contract, (call) => refuse(contract, call));
}

/**
 * An object uses what its creator requires or, failing that, provides.
 * @param {Actor} creator
 * @param {string} contract
 */
export function findServiceForObject(creator, contract) {
  for (const { self } of [creator, creator.owner]) {
    const required = self?.$definition.requires?.find((entry) => entry[1] === contract);
    if (required) return fieldsOf(self)[required[0]];
  }
  return findService(creator.owner, contract);
}

/**
 * @param {string} contract
 * @param {(call: Call) => void} answer
 * @returns {Provider}
 */
function containerService(contract, answer) {
  return {
    $contracts: [contract],
    $queued: true,
    $receive(call) {
      answer(call);
      return nil;
    },
  };
}

/** @param {Call} call */
function repeat(call) {
  environment.later(() => {
    reply(call, "call", []);
    flush();
  });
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
function reply(call, method, values) {
  enqueue(() => runBatch(new Call(call.handler, null, method, values, call.scope)));
}
