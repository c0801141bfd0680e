// What the classes of events have in common.

import { unset } from "../core/unset.js";

/**
 * A class of events. Each brings the code that watches the page for it, so a program carries none
 * for the events that it does not handle.
 * @typedef {object} EventStatics
 * @property {() => void} $watch Starts to deliver such events from the page.
 * @property {boolean} [$staysOnTarget] Whether the elements around its target never get it.
 */

/** @typedef {(new (...fields: never[]) => UserEvent) & EventStatics} EventClass */

export class UserEvent {
  source = unset("source");
  $settled = false;
}

export class ModifiedEvent extends UserEvent {
  shift = false;
  control = false;
  alt = false;
  meta = false;

  /** @param {MouseEvent | KeyboardEvent} event */
  $withModifiersOf(event) {
    this.shift = event.shiftKey;
    this.control = event.ctrlKey;
    this.alt = event.altKey;
    this.meta = event.metaKey;
    return this;
  }
}
