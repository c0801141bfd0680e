// From what the user does to an element, to the handlers that take it.

import { lazy } from "../core/thunk.js";
import { enqueueBatch } from "../actors/batch.js";
import { ClickEvent, ScrollTo } from "../actors/events.js";
import { flush } from "../actors/queue.js";
import { frameTemplate } from "./cards.js";

/** @import { Code } from "../core/thunk.js" */
/** @import { Slot } from "./slot.js" */
/** @import { View, ViewElement } from "./view.js" */

/**
 * One listener of each kind serves all that is ever shown inside a root.
 * @param {Element} root
 */
export function listenWithin(root) {
  /** @type {(type: string, react: (target: Element) => void) => void} */
  const on = (type, react) => {
    // Scrolling does not bubble, but every event is captured.
    root.addEventListener(
      type,
      (event) => {
        react(/** @type {Element} */ (event.target));
        flush();
      },
      true,
    );
  };
  on("click", (target) => {
    // A redraw would put back the old state of a checkbox before its `input` could be read.
    const control = slotAt(target)?.control;
    if (control?.isCheckbox) control.store();
    deliverClick(target);
  });
  on("scroll", deliverScroll);
  on("input", (target) => slotAt(target)?.control?.store());
}

/** @param {Element} target */
export function deliverClick(target) {
  deliver(target, "ClickEvent", () => new ClickEvent());
}

/** @param {Element} target */
export function deliverScroll(target) {
  deliver(target, "ScrollTo", () => new ScrollTo(target.scrollTop));
}

/**
 * @param {Node} element
 * @returns {Slot | undefined}
 */
export function slotAt(element) {
  return viewAround(element)?.slots.find((slot) => slot.element === element);
}

/**
 * The innermost element with handlers takes an event. It never leaves the card.
 * @param {Element} target
 * @param {string} eventName
 * @param {() => { source: unknown }} makeEvent
 */
function deliver(target, eventName, makeEvent) {
  /** @type {Node | null} */
  let node = target;
  for (let view = viewAround(target); view && node; node = node.parentNode) {
    const { chain } = view;
    const codes = handlersAt(view, node, eventName);
    for (const code of codes) {
      const event = makeEvent();
      event.source = chain.length > 2 ? chain[2] : chain[0];
      enqueueBatch(lazy(code, chain[0], event), chain[0].$actor.scope);
    }
    if (codes.length > 0) return;
    if (node === view.element)
      view = view.template === frameTemplate ? undefined : view.parent?.view;
  }
}

/**
 * @param {View} view
 * @param {Node} node
 * @param {string} eventName
 */
function handlersAt(view, node, eventName) {
  const codes = /** @type {Code[]} */ ([]);
  for (const { element, listeners, listenerEnd } of view.slots) {
    if (element !== node || listeners === null) continue;
    for (let index = 0; index < listenerEnd; index += 2) {
      if (listeners[index] === eventName) codes.push(/** @type {Code} */ (listeners[index + 1]));
    }
  }
  const [self] = view.chain;
  const isOutermost = view.template === frameTemplate || view.parent?.view.chain[0] !== self;
  if (codes.length > 0 || node !== view.element || !isOutermost) return codes;
  return (self.$definition.events ?? [])
    .filter(([name]) => name === eventName)
    .map(([, code]) => code);
}

/** @param {Node} start */
function viewAround(start) {
  for (let node = /** @type {Node | null} */ (start); node !== null; node = node.parentNode) {
    const view = /** @type {ViewElement} */ (node).$view;
    if (view) return view;
  }
  return undefined;
}
