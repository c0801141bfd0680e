// The source of time for the container's services, which a test replaces with its own.

import { requireSet } from "../core/unset.js";

/** @import { Interval } from "../builtins/time.js" */

/** A longer delay would overflow, and `setTimeout` would call back at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * @typedef {object} TimeSource
 * @property {() => number} now Milliseconds since 1970.
 * @property {(delay: number, job: () => void) => () => void} after Gives what cancels the job.
 * @property {(duration: number) => void} [elapse] Only a test's time can be moved on.
 */

/** @type {TimeSource} */
export const timeSource = { now: () => Date.now(), after: afterRealDelay };

/**
 * @param {number} delay
 * @param {() => void} job
 */
function afterRealDelay(delay, job) {
  let timer = 0;
  /** @param {number} left */
  const wait = (left) => {
    const next = left > LONGEST_DELAY ? () => wait(left - LONGEST_DELAY) : job;
    timer = setTimeout(next, Math.min(left, LONGEST_DELAY));
  };
  wait(delay);
  return () => clearTimeout(timer);
}

/** @param {unknown} interval Evaluated. */
export function millisecondsOf(interval) {
  return Math.max(0, requireSet(/** @type {Interval} */ (interval)).milliseconds || 0);
}

/** @param {Interval} interval */
export function elapse(interval) {
  const duration = millisecondsOf(interval);
  return { $prepare() {}, $apply: () => void timeSource.elapse?.(duration) };
}
