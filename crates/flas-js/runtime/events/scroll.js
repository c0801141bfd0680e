// Scrolling.

import { defineStruct } from "../core/shape.js";
import { forward } from "../view/events.js";
import { UserEvent } from "./event.js";

export class ScrollTo extends UserEvent {
  /** @param {unknown} to */
  constructor(to) {
    super();
    this.to = to;
  }

  static $watch() {
    forward("scroll", this, ({ target }) => new this(/** @type {Element} */ (target).scrollTop));
  }
}
defineStruct(ScrollTo, "ScrollTo", ["to"]);
