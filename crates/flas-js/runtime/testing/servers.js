// A test's network: the servers that `ajax create` makes, and nothing else.

import { force } from "../core/thunk.js";
import { environment } from "../actors/environment.js";
import { toJson } from "../builtins/json-write.js";
import { AjaxMessage, NetworkFailure } from "../services/ajax-values.js";
import { network } from "../services/network.js";

/** @import { Hash } from "../core/hash.js" */
/** @import { Outcome } from "../services/network.js" */
/** @import { Test } from "./test.js" */

/**
 * One address of a server.
 * @typedef {object} Resource
 * @property {string} address
 * @property {unknown[]} responses Those that have yet to be given, lazy.
 * @property {Set<(outcome: Outcome) => void>} waiting The requests, oldest first.
 */

/** @param {Test} test */
export function installTestNetwork(test) {
  network.send = ({ address }, answer) => {
    const resource = test.resources.findLast((it) => it.address === address);
    if (resource) resource.waiting.add(answer);
    else environment.later(() => answer(`no server of this test has ${address}`));
    return () => resource?.waiting.delete(answer);
  };
}

/**
 * @param {Test} test
 * @param {string} base
 * @param {[string, unknown[]][]} paths
 * @returns {Resource[]}
 */
export function ajaxCreateStep(test, base, paths) {
  const server = paths.map(([path, responses]) => ({
    address: base.replace(/\/$/, "") + path,
    responses,
    waiting: new Set(),
  }));
  test.resources.push(...server);
  return server;
}

/**
 * Gives each address's next response to the request that has waited longest for it.
 * @param {Test} test
 * @param {unknown} server
 */
export function ajaxPumpStep(test, server) {
  const resources = /** @type {Resource[]} */ (force(server));
  // A request that an answer leads to waits for the next step.
  const ready = resources.filter(({ waiting, responses }) => waiting.size && responses.length);
  for (const { waiting, responses } of ready) {
    const [answer] = waiting;
    if (waiting.delete(answer)) answer(outcomeOf(force(responses.shift())));
  }
  test.finishStep();
}

/**
 * @param {unknown} response
 * @returns {Outcome}
 */
function outcomeOf(response) {
  if (response instanceof NetworkFailure) return `${force(response.message)}`;
  if (!(response instanceof AjaxMessage)) {
    const body = typeof response === "string" ? response : toJson(response);
    return { status: 200, headers: [], body };
  }
  const { positions, values } = /** @type {Hash} */ (force(response.headers));
  return {
    status: Number(force(response.status)),
    headers: [...positions].map(([name, index]) => [name.toLowerCase(), `${force(values[index])}`]),
    body: `${force(response.body)}`,
  };
}
