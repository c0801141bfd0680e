// Clicks.

import { defineStruct } from "../core/shape.js";
import { forward } from "../view/events.js";
import { ModifiedEvent, UserEvent } from "./event.js";

export class ClickEvent extends ModifiedEvent {
  static $watch() {
    forward("click", this, (event) => new this().$withModifiersOf(event));
  }
}
defineStruct(ClickEvent, "ClickEvent", []);

export class DoubleClickEvent extends UserEvent {
  static $watch() {
    forward("dblclick", this, () => new this());
  }
}
defineStruct(DoubleClickEvent, "DoubleClickEvent", []);
