// Form controls, whose bindings work both ways.

import { fieldsOf } from "../core/shape.js";
import { isUnset } from "../core/unset.js";
import { writeField } from "../actors/assign.js";
import { claimSlot } from "./slot.js";

/** @import { Slot } from "./slot.js" */

export class Control {
  /** @param {Element} element An `input`, a `textarea` or a `select`. */
  constructor(element) {
    this.element = /** @type {HTMLInputElement} */ (element);
    this.isCheckbox = /^checkbox$/i.test(element.getAttribute("type") ?? "");
    /** Where what the user enters goes. @type {unknown} */
    this.target = null;
    this.field = "";
    /** What the last redraw gave it. @type {unknown} */
    this.shown = undefined;
  }

  read() {
    return this.isCheckbox ? this.element.checked : this.element.value;
  }

  /**
   * Any write moves the caret, so there is none unless it makes a difference.
   * @param {unknown} value
   */
  write(value) {
    if (this.isCheckbox) this.element.checked = value === true;
    else if (this.element.value !== `${value}`) this.element.value = `${value}`;
  }

  /** Passes on what the user has entered. */
  store() {
    if (this.target !== null) writeField(this.target, this.field, this.read());
  }

  /** Drops what belonged to the value that its view showed before. */
  forget() {
    this.target = null;
    this.shown = undefined;
  }

  clear() {
    this.forget();
    this.write("");
  }
}

/**
 * @param {Slot} slot
 * @param {unknown} value
 * @param {unknown} target
 * @param {string} field
 */
export function showControl(slot, value, target, field) {
  const isNew = slot.control === null;
  const control = (slot.control ??= new Control(slot.element));
  claimSlot(slot, "control");
  control.target = isUnset(target) ? null : target;
  control.field = field;
  // With nowhere to go, what the user entered stays until the bound value itself changes.
  const isDue = control.target !== null || value !== control.shown;
  if (isDue && !(isNew && isUnset(value))) control.write(value);
  control.shown = value;
  // State that was never set takes what the user sees, such as the first option of a `select`.
  if (control.target !== null && isUnset(fieldsOf(target)[field])) control.store();
}
