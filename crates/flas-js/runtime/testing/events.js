// The `event` step: what a browser does when the user acts, and the events that it sends.

import { force } from "../core/thunk.js";
import { runQueue } from "../actors/queue.js";
import { leadsToRoute } from "../app/links.js";
import { ClickEvent } from "../events/click.js";
import { DragEndEvent, DragOverEvent, DragStartEvent, DropEvent } from "../events/drag.js";
import { drag, drop, endDrag, startDrag } from "../events/drag.js";
import { BlurEvent, ChangeEvent, ControlEvent, FocusEvent } from "../events/forms.js";
import { InputEvent, SubmitEvent } from "../events/forms.js";
import { ScrollTo } from "../events/scroll.js";
import { inputType } from "../view/controls.js";
import { deliver, page } from "../view/events.js";
import { startIfUnrouted } from "./applications.js";
import { requireScroller } from "./interaction.js";
import { failStep } from "./test.js";
import { requireZone } from "./zones.js";

/** @import { EventClass, UserEvent } from "../events/event.js" */
/** @import { ControlElement } from "../view/controls.js" */
/** @import { Test } from "./test.js" */
/** @import { ZonePath } from "./zones.js" */

/**
 * @param {Test} test
 * @param {unknown} card
 * @param {ZonePath} path
 * @param {unknown} lazyEvent
 */
export function eventStep(test, card, path, lazyEvent) {
  startIfUnrouted(test, card);
  const event = /** @type {UserEvent} */ (force(lazyEvent));
  const element = /** @type {ControlElement} */ (requireZone(test, card, path).element);
  if (event instanceof ClickEvent) click(test, element, event);
  else if (event instanceof ScrollTo) scroll(element, event);
  else if (event instanceof ControlEvent) enter(element, event);
  else if (!dragPart(element, event)) {
    if (event instanceof FocusEvent) element.focus();
    if (event instanceof BlurEvent) element.blur();
    fire(element, event);
  }
  test.finishStep();
}

/**
 * Sends a copy of an event, since a test may use one value many times.
 * @param {Element} element
 * @param {UserEvent} event
 * @returns {boolean} Whether the browser would go on to act on it.
 */
function fire(element, event) {
  const Class = /** @type {EventClass} */ (event.constructor);
  let mayAct = true;
  page.event = { preventDefault: () => (mayAct = false) };
  deliver(element, Class, () => Object.assign(new Class(), event));
  runQueue();
  page.event = null;
  return mayAct;
}

/**
 * @param {Test} test
 * @param {ControlElement} element
 * @param {ClickEvent} event
 */
function click(test, element, event) {
  if (isDisabled(element)) return;
  const type = inputType(element);
  const changes = type === "checkbox" || (type === "radio" && !element.checked);
  if (changes) element.checked = !element.checked;
  element.$control?.notice("click");
  const ancestors = ancestorsOf(element);
  const router = ancestors.map((node) => test.routers.get(node)).find(Boolean);
  const anchor = ancestors.find((node) => node.localName === "a");
  const address = anchor?.getAttribute("href");
  const isRoute = router && anchor && address && leadsToRoute(router, anchor, address);
  const form = isSubmitButton(element) && ancestors.find((node) => node.localName === "form");
  const value = element.getAttribute("value") ?? "on";
  const changed = changes
    ? [InputEvent, ChangeEvent].map((It) => new It(value, element.checked))
    : [];
  if (!fire(element, event)) return;
  for (const change of changed) fire(element, change);
  if (form) fire(form, new SubmitEvent());
  if (isRoute) router.navigate(address, true);
}

/** @param {Element} element */
function isDisabled(element) {
  const canBe = /^(button|input|select|textarea)$/.test(element.localName);
  return canBe && element.getAttribute("disabled") !== null;
}

/** @param {Element} element */
function isSubmitButton(element) {
  if (element.localName !== "button") return inputType(element) === "submit";
  return !/^(button|reset)$/i.test(element.getAttribute("type") ?? "");
}

/** @param {Element} innermost It is the first of them. */
function ancestorsOf(innermost) {
  const ancestors = [];
  for (let node = /** @type {Node | null} */ (innermost); node; node = node.parentNode) {
    ancestors.push(/** @type {Element} */ (node));
  }
  return ancestors;
}

/**
 * @param {Element} element
 * @param {ScrollTo} event
 */
function scroll(element, event) {
  const scroller = requireScroller(element);
  scroller.scrollTop = Number(force(event.to));
  fire(scroller, new ScrollTo(scroller.scrollTop));
}

/**
 * @param {ControlElement} element
 * @param {ControlEvent} event
 */
function enter(element, event) {
  if (isDisabled(element)) return;
  const control = element.$control;
  control?.write(force(control.isCheckbox ? event.checked : event.value));
  control?.store();
  fire(element, event);
}

/**
 * @param {Element} element
 * @param {UserEvent} event
 * @returns {boolean} Whether the event is part of a drag.
 */
function dragPart(element, event) {
  const isMidway = event instanceof DropEvent || event instanceof DragOverEvent;
  const isPart = isMidway || event instanceof DragStartEvent || event instanceof DragEndEvent;
  if (!isPart) return false;
  if (event.constructor === DragStartEvent) startDrag(element);
  if (!drag.view) failStep("a drag begins with a DragStartEvent on something that is draggable");
  if (event.constructor === DragOverEvent) fire(element, new DragOverEvent());
  if (event.constructor === DropEvent) drop(element, new DropEvent());
  if (event.constructor === DragEndEvent) endDrag();
  return true;
}
