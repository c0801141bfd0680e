// The message that keeps the browser from acting on an event.

import { defineStruct } from "../core/shape.js";
import { page } from "../view/events.js";

export class PreventDefault {
  $settled = true;

  $prepare() {}

  /** Handlers run before the browser's event is over, so it is not too late. */
  $apply() {
    page.event?.preventDefault();
  }
}
defineStruct(PreventDefault, "PreventDefault", []);
