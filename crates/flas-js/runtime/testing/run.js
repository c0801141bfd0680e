// Runs one test, in a world that the tests before it have left no mark on.

import { caught, failureReport } from "../core/failure.js";
import { resetConstants } from "../core/sharing.js";
import { restoreDepth } from "../core/thunk.js";
import { resetQueue } from "../actors/queue.js";
import { forgetDrag } from "../events/drag.js";
import { afterRedraw, frames } from "../view/cards.js";
import { elementCount } from "../view/slot.js";
import { checkExpectations } from "./mocks.js";
import { Test, Verdict } from "./test.js";
import { installTestWorld } from "./world.js";

/** @import { TestEvent } from "./test.js" */

/**
 * Whatever is thrown that is not the program's doing, such as a lack of memory, is left to the host.
 * @param {(test: Test) => void} code
 * @param {(event: TestEvent) => void} emit
 */
export function runTest(code, emit) {
  resetWorld();
  const test = new Test(emit);
  installTestWorld(test);
  document.body.insertBefore(test.root, null);
  try {
    code(test);
    checkExpectations(test);
    emit({ type: "end", status: "pass" });
  } catch (thrown) {
    const verdict =
      thrown instanceof Verdict ? thrown : new Verdict("fail", failureReport(caught(thrown)));
    emit({ type: "end", ...verdict });
  } finally {
    test.root.remove();
  }
}

function resetWorld() {
  restoreDepth(0);
  resetConstants();
  resetQueue();
  frames.clear();
  forgetDrag();
  afterRedraw.length = 0;
  elementCount.made = 0;
}

/**
 * An event as JSON that any reader takes: a FLAS text can hold half of a surrogate pair.
 * @param {TestEvent} event
 */
export function eventJson(event) {
  return JSON.stringify(event, (_key, value) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
}
