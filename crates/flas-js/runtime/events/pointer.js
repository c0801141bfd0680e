// Mice, fingers and pens.

import { defineStruct } from "../core/shape.js";
import { forward } from "../view/events.js";
import { UserEvent } from "./event.js";

class PlacedEvent extends UserEvent {
  button = 0;
  pressed = false;

  /**
   * @param {unknown} x
   * @param {unknown} y
   */
  constructor(x, y) {
    super();
    this.x = x;
    this.y = y;
  }
}

/**
 * @param {"contextmenu" | "pointerdown" | "pointermove" | "pointerup"} type
 * @param {typeof PointerDownEvent} Class
 */
function forwardPlaced(type, Class) {
  forward(type, Class, ({ clientX, clientY, button, buttons }, element) => {
    const { left, top } = element.getBoundingClientRect();
    const event = new Class(clientX - left, clientY - top);
    return Object.assign(event, { button, pressed: buttons !== 0 });
  });
}

export class ContextMenuEvent extends PlacedEvent {
  static $watch() {
    forwardPlaced("contextmenu", this);
  }
}
defineStruct(ContextMenuEvent, "ContextMenuEvent", ["x", "y"]);

export class PointerDownEvent extends PlacedEvent {
  static $watch() {
    forwardPlaced("pointerdown", this);
  }
}
defineStruct(PointerDownEvent, "PointerDownEvent", ["x", "y"]);

export class PointerMoveEvent extends PlacedEvent {
  static $watch() {
    forwardPlaced("pointermove", this);
  }
}
defineStruct(PointerMoveEvent, "PointerMoveEvent", ["x", "y"]);

export class PointerUpEvent extends PlacedEvent {
  static $watch() {
    forwardPlaced("pointerup", this);
  }
}
defineStruct(PointerUpEvent, "PointerUpEvent", ["x", "y"]);

export class PointerEnterEvent extends UserEvent {
  static $staysOnTarget = true;

  static $watch() {
    forward("pointerenter", this, () => new this());
  }
}
defineStruct(PointerEnterEvent, "PointerEnterEvent", []);

export class PointerLeaveEvent extends UserEvent {
  static $staysOnTarget = true;

  static $watch() {
    forward("pointerleave", this, () => new this());
  }
}
defineStruct(PointerLeaveEvent, "PointerLeaveEvent", []);
