// Contracts across the boundary: JavaScript that FLAS calls, and FLAS that JavaScript calls.

import { Type } from "../core/types.js";
import { enqueueBatch } from "../actors/batch.js";
import { flush } from "../actors/queue.js";
import { send } from "../actors/send.js";
import { containerService } from "../actors/services.js";
import { subscribe } from "../actors/subscription.js";
import { replyNow, whenCancelled } from "../services/replies.js";
import { fromJavaScript, toJavaScript } from "./values.js";

/** @import { Call, Receiver } from "../actors/call.js" */
/** @import { Scope } from "../actors/scope.js" */
/** @import { Entry } from "../builtins/json-read.js" */

/**
 * @typedef {object} Contract
 * @property {string} key What JavaScript calls it.
 * @property {string} name What the runtime does.
 * @property {boolean} [isService]
 * @property {Method[]} [methods]
 */

/**
 * @typedef {object} Method
 * @property {string} name
 * @property {boolean} [optional]
 * @property {[name: string, schema: Entry[]][]} [parameters]
 * @property {number} [handler] The index of its handler's contract.
 */

/** @typedef {Record<string, (...values: unknown[]) => unknown>} Methods */

/**
 * Makes a JavaScript object something that FLAS can send messages to.
 * @param {Contract[]} all
 * @param {Contract} contract
 * @param {unknown} object
 */
function receiverFor(all, contract, object) {
  const methods = /** @type {Methods} */ (Object(object));
  /** @param {Method} method */
  const has = ({ name }) =>
    typeof methods[name] === "function" && methods[name] !== Reflect.get({}, name);
  const missing = contract.methods?.find((method) => !method.optional && !has(method));
  if (missing) throw new TypeError(`${contract.key} needs the method ${missing.name}`);
  return containerService(contract.name, (call) => {
    const method = contract.methods?.find(({ name }) => name === call.method);
    if (!method || !has(method)) return;
    const { parameters = [], handler } = method;
    const values = parameters.map(([, schema], index) => toJavaScript(call.values[index], schema));
    if (handler !== undefined) values.push(handlerFor(all, all[handler], call));
    // The page's code runs outside the queue, so it may reply at once, or do anything else.
    Promise.resolve()
      .then(() => methods[method.name](...values))
      .catch((error) => reportThrown(call, error));
  });
}

/**
 * @param {Call} call
 * @param {unknown} error
 */
function reportThrown(call, error) {
  console.error(error);
  replyNow(call, "failure", [error instanceof Error ? error.message : `${error}`]);
}

/**
 * @param {Contract[]} all
 * @param {Contract} contract
 * @param {Call} call
 */
function handlerFor(all, contract, call) {
  const asked = call.values.find((value) => value instanceof Type)?.$schema;
  const remote = remoteFor(all, contract, call.handler, call.scope, asked);
  /** @type {AbortController | undefined} */
  let controller;
  // Made on demand, since the subscription keeps a list of those who watch it.
  return Object.defineProperty(remote, "abortSignal", {
    get() {
      if (!controller) {
        controller = new AbortController();
        whenCancelled(call, () => queueMicrotask(() => controller?.abort()));
      }
      return controller.signal;
    },
  });
}

/**
 * An object with a contract's methods, each of which checks its arguments and sends a message.
 * @param {Contract[]} all
 * @param {Contract} contract
 * @param {Receiver} target
 * @param {Scope} scope
 * @param {Entry[]} [asked] The type that a request named, which a reply's `Any` is read as.
 */
export function remoteFor(all, contract, target, scope, asked) {
  const remote = /** @type {Methods} */ ({});
  for (const { name, parameters = [], handler } of contract.methods ?? []) {
    remote[name] = (...given) => {
      const called = `${contract.key}.${name}`;
      if (given.length > parameters.length + (handler === undefined ? 0 : 1)) {
        throw new TypeError(`${called} was given too many arguments`);
      }
      const values = parameters.map(([parameter, declared], index) => {
        const schema = asked && declared[0].is === "any" ? asked : declared;
        return fromJavaScript(given[index], schema, `${called}: ${parameter}`);
      });
      const object = given[parameters.length];
      const receiver =
        object && handler !== undefined ? receiverFor(all, all[handler], object) : null;
      enqueueBatch(subscribe(send(target, name, values, contract.name), receiver, null), scope);
      flush();
    };
  }
  return remote;
}

/**
 * @param {Contract[]} all
 * @param {Record<string, unknown>} services By the keys of their contracts.
 */
export function providersFor(all, services = {}) {
  const known = all.filter(({ isService }) => isService);
  return Object.entries(services).map(([key, object]) => {
    const contract = known.find((candidate) => candidate.key === key);
    if (contract) return receiverFor(all, contract, object);
    const keys = known.map((candidate) => candidate.key).join(", ") || "none";
    throw new TypeError(`there is no service contract ${key}; this package has ${keys}`);
  });
}
