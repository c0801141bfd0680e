// The entry point of a browser: it asks its server for tests, one by one, and reports on each.

import { eventJson, runTest } from "./run.js";

/** @import { TestEvent } from "./test.js" */

export async function runInPage() {
  const response = await fetch("flas-test/next", { method: "POST" });
  /** @type {{ module: string, index: number } | null} */
  const job = await response.json();
  if (job === null) return;
  await runJob(job.module, job.index);
  setTimeout(runInPage);
}

/**
 * @param {string} path
 * @param {number} index
 */
async function runJob(path, index) {
  /** @type {string[]} */
  const unsent = [];
  /** @param {TestEvent} event */
  const emit = (event) => {
    unsent.push(eventJson(event));
    if (event.type === "stage" || event.type === "end") post(unsent.splice(0));
  };
  try {
    const module = await import(new URL(path, document.baseURI).href);
    post(['{"type":"loaded"}']);
    runTest(module.tests[index], emit);
  } catch (thrown) {
    post([...unsent, JSON.stringify({ type: "crash", message: `${thrown}` })]);
  }
}

/**
 * Synchronous, because a test never yields, and the server must know which stage it hangs in.
 * @param {string[]} events
 */
function post(events) {
  const request = new XMLHttpRequest();
  request.open("POST", "flas-test/events", false);
  request.send(`[${events.join(",")}]`);
}
