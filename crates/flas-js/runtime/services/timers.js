// The container's `Timer` and `Clock`.

import { reply } from "../actors/services.js";
import { Instant } from "../builtins/time.js";
import { replyNow, whenCancelled } from "./replies.js";
import { millisecondsOf, timeSource } from "./time.js";

/** @import { Call } from "../actors/call.js" */

/** @param {Call} call */
export function Timer$serve(call) {
  const repeats = call.method === "every";
  const period = Math.max(millisecondsOf(call.values[0]), repeats ? 1 : 0);
  let due = timeSource.now() + period;
  let stop = timeSource.after(period, tick);
  const release = whenCancelled(call, () => stop());

  function tick() {
    if (repeats) {
      // Ticks keep to their beat, but those that a sleeping page missed are not made up.
      const now = timeSource.now();
      due += period;
      if (due <= now || due > now + 2 * period) due = now + period;
      stop = timeSource.after(due - now, tick);
    } else {
      release();
    }
    replyNow(call, "call", []);
  }
}

/** @param {Call} call */
export function Clock$serve(call) {
  reply(call, "time", [new Instant(timeSource.now() / 1000)]);
}
