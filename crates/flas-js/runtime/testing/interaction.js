// The steps that fill in controls, show objects and count elements.

import { force } from "../core/thunk.js";
import { requireSet } from "../core/unset.js";
import { mount } from "../view/cards.js";
import { scrollerOf } from "../view/scrolling.js";
import { elementCount } from "../view/slot.js";
import { startIfUnrouted } from "./applications.js";
import { Verdict, failStep } from "./test.js";
import { requireZone } from "./zones.js";

/** @import { Self } from "../actors/actor.js" */
/** @import { Test } from "./test.js" */
/** @import { ZonePath } from "./zones.js" */

/**
 * The element that scrolls for a zone. Without layout, the test is skipped.
 * @param {Element} element
 */
export function requireScroller(element) {
  if (!document.defaultView) {
    throw new Verdict("skipped", "scrolling needs a browser: use --browser");
  }
  return scrollerOf(element) ?? element;
}

/**
 * @param {Test} test
 * @param {unknown} card
 * @param {ZonePath} path
 * @param {unknown} value
 */
export function inputStep(test, card, path, value) {
  startIfUnrouted(test, card);
  const control = requireZone(test, card, path).slot?.control;
  if (!control) failStep(`'${path.join(".")}' is not a form control with a binding`);
  control.write(force(value));
  control.store();
  test.finishStep();
}

/**
 * @param {Test} test
 * @param {unknown} object
 * @param {string} templateName
 */
export function renderStep(test, object, templateName) {
  const self = /** @type {Self} */ (requireSet(force(object)));
  test.frames.set(self, mount(test.root, [self, templateName]));
  test.finishStep();
}

/**
 * @param {Test} _test
 * @param {unknown} count
 */
export function newdivStep(_test, count) {
  const limit = force(count);
  const { made } = elementCount;
  elementCount.made = 0;
  if (limit !== null && made > Number(limit)) {
    failStep("too many elements were made", { expected: `at most ${limit}`, actual: `${made}` });
  }
}
