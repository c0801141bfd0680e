// The container's `Ajax`.

import { fail } from "../core/failure.js";
import { assoc, hash } from "../core/hash.js";
import { force } from "../core/thunk.js";
import { requireSet } from "../core/unset.js";
import { toJson } from "../builtins/json-write.js";
import { Interval } from "../builtins/time.js";
import { AjaxMessage, AjaxRequest, BadStatus, NetworkFailure, TimedOut } from "./ajax-values.js";
import { network } from "./network.js";
import { replyNow, whenCancelled } from "./replies.js";
import { millisecondsOf, timeSource } from "./time.js";

/** @import { Hash } from "../core/hash.js" */
/** @import { Call } from "../actors/call.js" */
/** @import { Uri } from "../builtins/web.js" */
/** @import { Outcome, Outgoing } from "./network.js" */

/** @param {Call} call */
export function Ajax$serve(call) {
  const request = requestOf(call);
  const outgoing = toOutgoing(request);
  const timeout = millisecondsOf(force(request.timeout));
  const pause = call.method === "subscribe" ? pauseIn(/** @type {Hash} */ (call.values[1])) : null;
  let stop = start();
  // A request that changes something runs to its end, so that leaving a route loses no work.
  const isReading = /^(GET|HEAD)$/.test(outgoing.method);
  const release = whenCancelled(call, () => isReading && stop());

  function start() {
    return sendWithin(timeout, outgoing, (result) => {
      if (pause === null) release();
      else stop = timeSource.after(pause, () => (stop = start()));
      replyNow(call, result instanceof AjaxMessage ? "message" : "failed", [result]);
    });
  }
}

/** @param {Call} call */
function requestOf({ method, values }) {
  if (method === "request") return /** @type {AjaxRequest} */ (requireSet(values[0]));
  if (method === "subscribe") return new AjaxRequest("GET", values[0]);
  return Object.assign(new AjaxRequest(method, values[0]), { body: values[1] ?? "" });
}

/** @param {Hash} options */
function pauseIn(options) {
  if (!requireSet(options).positions.has("subscribeRepeat")) return null;
  const pause = force(assoc(options, "subscribeRepeat"));
  if (!(pause instanceof Interval)) fail("subscribeRepeat must be an Interval");
  return Math.max(1, millisecondsOf(pause));
}

/**
 * @param {AjaxRequest} request
 * @returns {Outgoing}
 */
function toOutgoing(request) {
  const given = /** @type {Hash} */ (requireSet(force(request.headers)));
  const headers = [...given.positions.keys()].map((name) => headerOf(given, name));
  const body = requireSet(force(request.body));
  const isText = typeof body === "string";
  if (!isText && !headers.some(([name]) => /^content-type$/i.test(name))) {
    headers.push(["Content-Type", "application/json"]);
  }
  return {
    method: `${force(request.method)}`.toUpperCase(),
    address: /** @type {Uri} */ (requireSet(force(request.uri))).$text,
    headers,
    body: isText ? body || null : toJson(body),
  };
}

/**
 * @param {Hash} headers
 * @param {string} name
 * @returns {[string, string]}
 */
function headerOf(headers, name) {
  const value = force(assoc(headers, name));
  const isPlain = typeof value === "string" || typeof value === "number";
  return isPlain ? [name, `${value}`] : fail(`the header ${name} must be a String or a Number`);
}

/**
 * @param {number} timeout
 * @param {Outgoing} request
 * @param {(result: unknown) => void} done Is called once, unless the request is abandoned.
 * @returns {() => void} Abandons it.
 */
function sendWithin(timeout, request, done) {
  let isOver = false;
  const stopTimer = timeSource.after(timeout, () => finish(TimedOut.$only));
  const abandon = network.send(request, (outcome) => finish(resultOf(outcome)));
  return end;

  function end() {
    isOver = true;
    stopTimer();
    abandon();
  }

  /** @param {unknown} result */
  function finish(result) {
    if (isOver) return;
    end();
    done(result);
  }
}

/** @param {Outcome} outcome */
function resultOf(outcome) {
  if (typeof outcome === "string") return new NetworkFailure(outcome);
  const { status, headers, body } = outcome;
  const message = new AjaxMessage(status, hash(headers.flat()), body);
  return status >= 200 && status < 300 ? message : new BadStatus(message);
}
