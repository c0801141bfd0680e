// Form controls, whose bindings work both ways.

import { fieldsOf } from "../core/shape.js";
import { isUnset } from "../core/unset.js";
import { writeField } from "../actors/assign.js";
import { environment } from "../actors/environment.js";
import { flush, runQueue } from "../actors/queue.js";
import { onPageEvent, watch } from "./events.js";
import { claimSlot } from "./slot.js";

/** @import { Slot } from "./slot.js" */

/** @typedef {HTMLInputElement & { $control?: Control }} ControlElement */

/** The listeners have nothing to do: any event on a control makes it take notice. */
const entries = {
  $watch() {
    onPageEvent("input", () => {});
    onPageEvent("change", () => {});
  },
};

export class Control {
  /** @param {Element} element An `input`, a `textarea`, a `select` or a group of radio buttons. */
  constructor(element) {
    this.element = /** @type {ControlElement} */ (element);
    this.isCheckbox = inputType(element) === "checkbox";
    this.radios = radiosIn(element);
    /** Where what the user enters goes. @type {unknown} */
    this.target = null;
    this.field = "";
    /** What the last redraw gave it. @type {unknown} */
    this.shown = undefined;
    for (const part of [this.element, ...this.radios]) part.$control = this;
    watch(entries);
  }

  /** Radio buttons have no value while none is chosen. */
  read() {
    if (this.radios.length > 0) return this.radios.find((radio) => radio.checked)?.value;
    return this.isCheckbox ? this.element.checked : this.element.value;
  }

  /**
   * Any write moves the caret, so there is none unless it makes a difference.
   * @param {unknown} value
   */
  write(value) {
    for (const radio of this.radios) radio.checked = radio.value === value;
    if (this.radios.length > 0) return;
    if (this.isCheckbox) this.element.checked = value === true;
    else if (this.element.value !== `${value}`) this.element.value = `${value}`;
  }

  /**
   * Comes before the handlers of each event on it, so that they see what the user has entered.
   * @param {string} type
   * @returns {() => void} What to do after them.
   */
  notice(type) {
    const isBox = this.isCheckbox || this.radios.length > 0;
    if (type !== "input" && !(isBox && type === "click")) return flush;
    this.store();
    return isBox || this.element.localName === "select" ? awaitChange : flush;
  }

  /** Passes on what the user has entered. */
  store() {
    const value = this.read();
    if (this.target !== null && value !== undefined) writeField(this.target, this.field, value);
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
 * One choice is a `click`, an `input` and a `change`. A redraw between them could remove the
 * control, or give it to another item, so it waits for the last, which a handler may prevent.
 */
function awaitChange() {
  runQueue();
  environment.later(flush);
}

/** @param {Element} element */
export function inputType(element) {
  return element.localName === "input" ? element.getAttribute("type")?.toLowerCase() : undefined;
}

/**
 * @param {Node} node
 * @returns {ControlElement[]}
 */
function radiosIn(node) {
  const element = /** @type {ControlElement} */ (node);
  const radios = inputType(element) === "radio" ? [element] : [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    radios.push(...radiosIn(child));
  }
  return radios;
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
