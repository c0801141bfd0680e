// The things that a user can do.

import { defineStruct } from "../core/shape.js";
import { unset } from "../core/unset.js";

export class ClickEvent {
  source = unset("source");
  $settled = false;
}
defineStruct(ClickEvent, "ClickEvent", []);

export class ScrollTo {
  /** @param {unknown} to */
  constructor(to) {
    this.to = to;
    this.source = unset("source");
    this.$settled = false;
  }
}
defineStruct(ScrollTo, "ScrollTo", ["to"]);
