// The `match` step.

import { force } from "../core/thunk.js";
import { resolvePath, splitAddress } from "../app/address.js";
import { readAttribute } from "../view/attributes.js";
import { routerOf, startIfUnrouted } from "./applications.js";
import { requireScroller } from "./interaction.js";
import { failStep } from "./test.js";
import { renderedText, singleSpaced } from "./text.js";
import { findZone, requireZone } from "./zones.js";

/** @import { Control } from "../view/controls.js" */
/** @import { Test } from "./test.js" */
/** @import { Zone, ZonePath } from "./zones.js" */

/**
 * @param {Test} test
 * @param {unknown} card
 * @param {string} category
 * @param {ZonePath} path
 * @param {"equals" | "contains" | "fails"} mode
 * @param {unknown} text
 */
export function matchStep(test, card, category, path, mode, text) {
  startIfUnrouted(test, card);
  if (category[0] === "@") {
    const isSet = attributeAt(test, card, category, path) !== null;
    if (isSet === (mode === "fails")) {
      failStep(`'${path.join(".") || "_"}' ${isSet ? "has" : "does not have"} ${category}`);
    }
    if (!isSet) return;
  } else if (mode === "fails") {
    if (isShown(findZone(test, card, path))) failStep(`something is shown at '${path.join(".")}'`);
    return;
  }
  const expected = singleSpaced(`${force(text)}`);
  const actual = observe(test, card, category, path);
  if (!agrees(category, mode === "contains", actual, expected)) {
    const message = `the ${category} does not ${mode === "contains" ? "contain what is expected" : "match"}`;
    failStep(message, { expected, actual });
  }
}

/**
 * A field is not there until one of its conditional bindings has held.
 * @param {Zone | undefined} zone
 */
function isShown(zone) {
  return (
    zone !== undefined && (zone.slot?.holds !== "nothing" || zone.slot.binding.kind === "style")
  );
}

/**
 * @param {Test} test
 * @param {unknown} card
 * @param {string} category
 * @param {ZonePath} path
 */
function observe(test, card, category, path) {
  if (category === "title") return singleSpaced(routerOf(card).title ?? "");
  if (category === "route") return routerOf(card).path;
  if (category[0] === "@") return singleSpaced(attributeAt(test, card, category, path) ?? "");
  const { element, slot } = requireZone(test, card, path);
  if (category === "value") return enteredValue(slot?.control);
  if (category === "style") return classesIn(slot?.classes ?? "").join(" ");
  if (category === "scroll") return `${Math.round(requireScroller(element).scrollTop)}`;
  if (category === "image") return element.getAttribute("src") ?? "";
  if (category === "href") return element.getAttribute("href") ?? "";
  return renderedText(element);
}

/**
 * @param {Test} test
 * @param {unknown} card
 * @param {string} category A name with its `@`.
 * @param {ZonePath} path
 */
function attributeAt(test, card, category, path) {
  const { element } = requireZone(test, card, path);
  if (category === "@focus") return document.activeElement === element ? "" : null;
  return readAttribute(element, category.slice(1));
}

/** @param {Control | null | undefined} control */
function enteredValue(control) {
  if (!control) failStep("only a form control with a binding has a value");
  const value = control.read() ?? "";
  return typeof value === "string" ? singleSpaced(value) : value ? "True" : "False";
}

/**
 * @param {string} category
 * @param {boolean} isPart Whether it is enough to contain what is expected.
 * @param {string} actual
 * @param {string} expected
 */
function agrees(category, isPart, actual, expected) {
  if (category === "style") {
    const present = classesIn(actual);
    const wanted = classesIn(expected);
    return (
      wanted.every((name) => present.includes(name)) && (isPart || wanted.length === present.length)
    );
  }
  if (isPart) return actual.includes(expected);
  return category === "image" ? absolute(actual) === absolute(expected) : actual === expected;
}

/** @param {string} text */
function classesIn(text) {
  return [...new Set(text.split(/\s+/).filter(Boolean))];
}

/**
 * An address as seen from a page at the root, where tests run.
 * @param {string} address
 */
function absolute(address) {
  const { origin, path, query, fragment } = splitAddress(address);
  return address && origin + resolvePath("/", path) + query + fragment;
}
