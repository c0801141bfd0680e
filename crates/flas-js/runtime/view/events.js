// From what the user does to an element, to the handlers that take it.

import { lazy } from "../core/thunk.js";
import { enqueueBatch } from "../actors/batch.js";
import { flush } from "../actors/queue.js";

/** @import { Code } from "../core/thunk.js" */
/** @import { EventClass, UserEvent } from "../events/event.js" */
/** @import { ControlElement } from "./controls.js" */
/** @import { Slot } from "./slot.js" */
/** @import { View, ViewElement } from "./view.js" */

export const page = {
  /** False in a test, whose steps deliver the events, and while a redraw moves elements about. */
  listens: false,
  /** The browser's event that is being handled. @type {{ preventDefault: () => unknown } | null} */
  event: null,
};

const watched = new Set();

/**
 * One listener of each kind serves all that is ever shown, from the first time that it is needed.
 * @param {{ $watch: () => void }} kind
 */
export function watch(kind) {
  if (watched.has(kind)) return;
  watched.add(kind);
  kind.$watch();
}

/**
 * @param {Slot} slot
 * @param {EventClass} Class
 * @param {Code} code
 */
export function listen(slot, Class, code) {
  const index = slot.listenerEnd;
  slot.listenerEnd = index + 2;
  // Most redraws ask for the listeners that are there already.
  if (slot.listeners?.[index] === Class && slot.listeners[index + 1] === code) return;
  const listeners = (slot.listeners ??= [Class, code]);
  listeners[index] = Class;
  listeners[index + 1] = code;
  watch(Class);
}

/**
 * @template {keyof DocumentEventMap} Type
 * @param {Type} type
 * @param {(target: Element, event: DocumentEventMap[Type]) => void} react
 */
export function onPageEvent(type, react) {
  /** @param {DocumentEventMap[Type]} event */
  const listener = (event) => {
    if (!page.listens) return;
    const target = /** @type {ControlElement} */ (event.composedPath()[0]);
    const outer = page.event;
    page.event = event;
    const finish = target.$control?.notice(type) ?? flush;
    react(target, event);
    finish();
    page.event = outer;
  };
  // Some events do not bubble, but every event is captured.
  document.addEventListener(type, listener, true);
}

/**
 * @template {keyof DocumentEventMap} Type
 * @param {Type} type
 * @param {EventClass} Class
 * @param {(event: DocumentEventMap[Type], taker: Element) => UserEvent} convert
 */
export function forward(type, Class, convert) {
  onPageEvent(type, (target, event) => deliver(target, Class, (taker) => convert(event, taker)));
}

/**
 * Queues the handlers that take an event.
 * @param {Element} target
 * @param {EventClass} Class
 * @param {(taker: Element) => UserEvent} makeEvent
 */
export function deliver(target, Class, makeEvent) {
  const taker = findTaker(target, Class);
  if (!taker) return;
  const [self] = taker.view.chain;
  const event = makeEvent(taker.element);
  event.source = sourceOf(taker.view);
  for (const code of taker.codes) enqueueBatch(lazy(code, self, event), self.$actor.scope);
}

/** @param {View} view */
export function sourceOf({ chain }) {
  return chain[2] ?? chain[0];
}

/**
 * The innermost element with handlers takes an event. It never leaves the card.
 * @param {Element} target
 * @param {EventClass} Class
 */
export function findTaker(target, Class) {
  let element = target;
  for (let view = viewAround(target); view && element;) {
    const codes = handlersAt(view, element, Class);
    if (codes.length > 0) return { view, element, codes };
    if (Class.$staysOnTarget) break;
    if (element === view.element) view = view.template.isFrame ? undefined : view.parent?.view;
    element = /** @type {Element} */ (element.parentNode);
  }
  return undefined;
}

/**
 * @param {View} view
 * @param {Node} node
 * @param {EventClass} Class
 */
function handlersAt(view, node, Class) {
  const codes = /** @type {Code[]} */ ([]);
  for (const { element, listeners, listenerEnd } of view.slots) {
    if (element !== node || listeners === null) continue;
    for (let index = 0; index < listenerEnd; index += 2) {
      if (listeners[index] === Class) codes.push(/** @type {Code} */ (listeners[index + 1]));
    }
  }
  const [self] = view.chain;
  const isOutermost = view.template.isFrame || view.parent?.view.chain[0] !== self;
  if (codes.length > 0 || node !== view.element || !isOutermost) return codes;
  return (self.$definition.events ?? []).filter(([it]) => it === Class).map(([, code]) => code);
}

/** @param {Node} start */
export function viewAround(start) {
  for (let node = /** @type {Node | null} */ (start); node; node = node.parentNode) {
    const view = /** @type {ViewElement} */ (node).$view;
    if (view) return view;
  }
  return undefined;
}
