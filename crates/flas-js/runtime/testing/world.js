// What the container's services reach in a test, in place of the browser.

import { pageHistory } from "../services/navigation.js";
import { disk } from "../services/storage.js";
import { installTestClock } from "./clock.js";
import { installTestNetwork } from "./servers.js";

/** @import { Test } from "./test.js" */

/** @param {Test} test */
export function installTestWorld(test) {
  installTestClock();
  installTestNetwork(test);
  installTestDisk();
  pageHistory.go = (distance, router) => router && test.histories.get(router)?.go(distance);
  pageHistory.leave = (address) => test.log(`the page would leave for ${address}`);
}

function installTestDisk() {
  const texts = /** @type {Map<string, string>} */ (new Map());
  disk.schemas = new Map();
  disk.open = () => ({
    getItem: (key) => texts.get(key) ?? null,
    setItem: (key, text) => texts.set(key, text),
    removeItem: (key) => texts.delete(key),
  });
}
