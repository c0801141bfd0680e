// The messages that neither call a method nor change a field.

import { defineStruct } from "../core/shape.js";
import { force } from "../core/thunk.js";
import { environment } from "./environment.js";
import { markChanged } from "./queue.js";

export class Debug {
  /** @param {unknown} text */
  constructor(text) {
    this.text = text;
    this.$settled = false;
  }

  $prepare() {
    this.text = force(this.text);
  }

  $apply() {
    environment.log(`${this.text}`);
  }
}
defineStruct(Debug, "Debug", ["text"]);

export class UpdateDisplay {
  /** @type {UpdateDisplay} */
  static $only;
  $settled = true;

  $prepare() {}

  $apply() {
    markChanged(null);
  }
}
defineStruct(UpdateDisplay, "UpdateDisplay", []);

export class ReturnWithMessages {
  /**
   * @param {unknown} value
   * @param {unknown} messages
   */
  constructor(value, messages) {
    this.value = value;
    this.messages = messages;
    this.$settled = false;
  }

  get $standsFor() {
    return this.messages;
  }
}
defineStruct(ReturnWithMessages, "ReturnWithMessages", ["value", "messages"]);
