// The events of forms and their controls.

import { defineStruct } from "../core/shape.js";
import { forward } from "../view/events.js";
import { UserEvent } from "./event.js";

export class ControlEvent extends UserEvent {
  /**
   * @param {unknown} value
   * @param {unknown} checked
   */
  constructor(value, checked = false) {
    super();
    this.value = value;
    this.checked = checked;
  }

  /** @param {EventTarget | null} target A control, or an element whose text can be edited. */
  static $of(target) {
    const { value, checked, textContent } = /** @type {HTMLInputElement} */ (target);
    return new this(typeof value === "string" ? value : textContent, checked);
  }
}

export class InputEvent extends ControlEvent {
  static $watch() {
    forward("input", this, (event) => this.$of(event.composedPath()[0]));
  }
}
defineStruct(InputEvent, "InputEvent", ["value"]);

export class ChangeEvent extends ControlEvent {
  static $watch() {
    forward("change", this, (event) => this.$of(event.target));
  }
}
defineStruct(ChangeEvent, "ChangeEvent", ["value"]);

export class SubmitEvent extends UserEvent {
  static $watch() {
    forward("submit", this, (event) => {
      event.preventDefault();
      return new this();
    });
  }
}
defineStruct(SubmitEvent, "SubmitEvent", []);

export class FocusEvent extends UserEvent {
  static $watch() {
    forward("focus", this, () => new this());
  }
}
defineStruct(FocusEvent, "FocusEvent", []);

export class BlurEvent extends UserEvent {
  static $watch() {
    forward("blur", this, () => new this());
  }
}
defineStruct(BlurEvent, "BlurEvent", []);
