// The entry point of the embedded engine.

import { installSmallDom } from "./dom.js";
import { eventJson, runTest } from "./run.js";

/** @import { Test } from "./test.js" */

/**
 * @param {{ tests: ((test: Test) => void)[] }} module
 * @param {number} index
 * @param {(json: string) => void} report
 */
export function runEmbedded(module, index, report) {
  if (!("document" in globalThis)) installSmallDom();
  runTest(module.tests[index], (event) => report(eventJson(event)));
}
