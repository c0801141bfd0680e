// The container's `Repeater`.

import { environment } from "../actors/environment.js";
import { replyNow } from "./replies.js";

/** @import { Call } from "../actors/call.js" */

/** @param {Call} call */
export function Repeater$serve(call) {
  environment.later(() => replyNow(call, "call", []));
}
