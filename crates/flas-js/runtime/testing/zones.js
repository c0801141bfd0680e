// Zones: the parts of a card that a step names.

import { force } from "../core/thunk.js";
import { Router } from "../app/router.js";
import { frames } from "../view/cards.js";
import { failStep } from "./test.js";

/** @import { Slot } from "../view/slot.js" */
/** @import { View } from "../view/view.js" */
/** @import { Test } from "./test.js" */

/** @typedef {(string | number)[]} ZonePath */

/**
 * @typedef {object} Zone
 * @property {HTMLElement} element
 * @property {Slot | undefined} slot None for a template whose own element has no binding.
 */

/**
 * @param {Test} test
 * @param {unknown} subject
 * @param {ZonePath} path
 */
export function requireZone(test, subject, path) {
  return findZone(test, subject, path) ?? failStep(`nothing is shown at '${path.join(".")}'`);
}

/**
 * @param {Test} test
 * @param {unknown} subject A card, a rendered object or an application.
 * @param {ZonePath} path
 * @returns {Zone | undefined}
 */
export function findZone(test, subject, path) {
  /** @type {View | undefined} */
  let view = insideFrame(frameOf(test, force(subject)));
  /** @type {Slot | undefined} */
  let slot;
  for (const step of path) {
    if (slot && typeof step === "string" && slot.views.length !== 1) return undefined;
    if (slot) view = insideFrame(slot.views[typeof step === "number" ? step : 0]);
    slot = typeof step === "number" ? undefined : slotNamed(view, step);
    if (view === undefined || (typeof step === "string" && slot === undefined)) return undefined;
  }
  if (slot) return { element: slot.element, slot };
  return view && { element: view.element, slot: slotNamed(view, null) };
}

/**
 * @param {View | undefined} view
 * @param {string | null} field
 */
function slotNamed(view, field) {
  return view?.slots.find((slot) => slot.binding.field === field);
}

/**
 * A card's frame is no part of a zone's path, unless the card has no template to show in it.
 * @param {View | undefined} view
 */
function insideFrame(view) {
  return view && frames.has(view) ? (view.slots[0].views[0] ?? view) : view;
}

/**
 * @param {Test} test
 * @param {unknown} subject
 */
function frameOf(test, subject) {
  if (subject instanceof Router) {
    return subject.mainFrame ?? failStep("the application shows no card yet");
  }
  const frame = test.frames.get(subject) ?? [...frames].find(({ key }) => key === subject);
  return frame ?? failStep("it is not on show; an object needs a 'render' step first");
}
