// The calls that a route makes on cards as it is entered, reached and left.

import { caught } from "../core/failure.js";
import { settle } from "../core/settle.js";
import { currentDepth, force, restoreDepth } from "../core/thunk.js";
import { isUnset, unset } from "../core/unset.js";
import { runBatch } from "../actors/batch.js";
import { Call } from "../actors/call.js";
import { environment } from "../actors/environment.js";
import { callLifecycle, isLifecycle } from "../actors/lifecycle.js";
import { loadInto } from "../actors/load.js";
import { runQueue } from "../actors/queue.js";
import { queryParameter } from "./address.js";

/** @import { Fields } from "../core/shape.js" */
/** @import { Self } from "../actors/actor.js" */
/** @import { Action } from "./application.js" */

/**
 * Each action's messages run before the next action.
 * @param {Action[] | undefined} actions
 * @param {Fields} scope The cards and the parameters, by name.
 * @param {string} query
 */
export function runActions(actions, scope, query) {
  for (const action of actions ?? []) {
    const card = /** @type {Self} */ (scope[action.card]);
    const values = isUnset(card) ? null : argumentsOf(action, scope);
    if (values !== null) callCard(card, action, values, query);
    runQueue();
  }
}

/**
 * @param {Action} action
 * @param {Fields} scope
 */
function argumentsOf(action, scope) {
  const level = currentDepth();
  try {
    const values = /** @type {unknown[]} */ (action.arguments?.(scope) ?? []);
    return values.map((value) => settle(force(value)));
  } catch (thrown) {
    restoreDepth(level);
    environment.reject(caught(thrown));
    return null;
  }
}

/**
 * @param {Self} card
 * @param {Action} action
 * @param {unknown[]} values
 * @param {string} query
 */
function callCard(card, { contract, method }, values, query) {
  if (contract && !isLifecycle(contract)) {
    runBatch(new Call(card, contract, method, values, card.$actor.scope));
  } else if (method === "load" && values.length === 1) {
    loadInto(card, values[0]);
  } else if (method === "query" && values.length === 1) {
    const name = `${values[0]}`;
    callLifecycle(card, method, [name, queryParameter(query, name) ?? unset(name)]);
  } else {
    callLifecycle(card, method, values);
  }
}
