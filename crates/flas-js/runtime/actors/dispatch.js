// `dispatch`, with which a test applies messages by hand.

import { list } from "../core/list.js";
import { rethrow } from "../core/thunk.js";
import { runBatch } from "./batch.js";
import { UpdateDisplay } from "./messages.js";
import { Lifetime, Scope } from "./scope.js";

/**
 * @param {unknown} messages
 * @returns {unknown} The list of those that would have been queued.
 */
export function dispatch(messages) {
  /** @type {unknown[]} */
  const queued = [];
  runBatch(
    { messages, scope: new Scope(new Lifetime(null)) },
    {
      queued: (message) => queued.push(message),
      stateChanged: () => queued.push(UpdateDisplay.$only),
      reject: rethrow,
    },
  );
  return list(queued);
}
