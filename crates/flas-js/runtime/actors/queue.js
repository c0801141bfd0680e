// The queue of work, and the redraw that follows when it is empty.

import { Failure } from "../core/failure.js";
import { environment } from "./environment.js";

/** @import { Actor } from "./actor.js" */

/** @typedef {() => void} Job */

/** A template can create an object, whose constructor asks for a redraw, and so on for ever. */
const REDRAW_LIMIT = 100;

/** Jobs in order. Taking one costs the same however many wait, which `shift` does not promise. */
class JobQueue {
  /** @type {Job[]} */
  arriving = [];
  /** @type {Job[]} */
  leaving = [];

  take() {
    if (this.leaving.length === 0) this.leaving = this.arriving.splice(0).toReversed();
    return this.leaving.pop();
  }
}

let urgent = new JobQueue();
let idle = new JobQueue();
let changed = /** @type {Set<Actor | null>} */ (new Set());
let flushing = false;

/**
 * One job for each actor or object that the evaluation in progress has created. They wait here
 * until it is known to have succeeded.
 */
export const births = /** @type {Job[]} */ ([]);

/** @param {Job} job */
export function enqueue(job) {
  urgent.arriving.push(job);
}

/**
 * Runs a job once the queue is empty, before the redraw.
 * @param {Job} job
 */
export function whenIdle(job) {
  idle.arriving.push(job);
}

/**
 * Asks for a redraw.
 * @param {Actor | null} actor Null for a change that any card might see.
 */
export function markChanged(actor) {
  changed.add(actor);
}

/**
 * Completes the births from a position on. Each may lead to more.
 * @param {number} first
 */
export function completeBirths(first) {
  for (let index = first; index < births.length; index++) births[index]();
  births.length = first;
}

/** Runs jobs until there are none. */
export function runQueue() {
  completeBirths(0);
  for (let job; (job = urgent.take() ?? idle.take()); completeBirths(0)) job();
}

/** Runs jobs and redraws until nothing is left to do. */
export function flush() {
  // A redraw can set off a DOM event, whose jobs the loop below will get to.
  if (flushing) return;
  flushing = true;
  try {
    runQueue();
    for (let round = 0; changed.size > 0; round++) {
      const toRedraw = changed;
      changed = new Set();
      if (round === REDRAW_LIMIT) {
        environment.reject(new Failure("each redraw causes another"));
      } else {
        environment.redraw(toRedraw);
        runQueue();
      }
    }
  } finally {
    flushing = false;
  }
}

/** Forgets all work, between tests. */
export function resetQueue() {
  urgent = new JobQueue();
  idle = new JobQueue();
  changed = new Set();
  births.length = 0;
  flushing = false;
}
