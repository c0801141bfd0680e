// A test's time, which stands still until `elapse` moves it on.

import { environment } from "../actors/environment.js";
import { timeSource } from "../services/time.js";

/** @typedef {{ due: number, job: () => void }} Alarm */

/** Starts the clock at the beginning of 1970, with no timers set. */
export function installTestClock() {
  let now = 0;
  /** In the order in which they were set. @type {Set<Alarm>} */
  const alarms = new Set();
  timeSource.now = () => now;
  timeSource.after = (delay, job) => {
    const alarm = { due: now + delay, job };
    alarms.add(alarm);
    return () => alarms.delete(alarm);
  };
  // Each alarm's messages run before the next alarm, so this waits until the queue is at rest.
  timeSource.elapse = (duration) =>
    environment.later(() => {
      const end = now + duration;
      for (let alarm; (alarm = firstDue(alarms, end)); alarm.job()) {
        alarms.delete(alarm);
        now = alarm.due;
      }
      now = end;
    });
}

/**
 * @param {Set<Alarm>} alarms
 * @param {number} end
 */
function firstDue(alarms, end) {
  let first;
  for (const alarm of alarms) {
    if (alarm.due <= end && (first === undefined || alarm.due < first.due)) first = alarm;
  }
  return first;
}
