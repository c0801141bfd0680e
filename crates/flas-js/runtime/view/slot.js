// A slot: one field of one use of a template. It remembers what it shows, to write only changes.

import { Cons } from "../core/list.js";
import { force } from "../core/thunk.js";

/** @import { Code } from "../core/thunk.js" */
/** @import { Crobag } from "../builtins/crobag.js" */
/** @import { EventClass } from "../events/event.js" */
/** @import { Attributes } from "./attributes.js" */
/** @import { Control } from "./controls.js" */
/** @import { Binding } from "./template.js" */
/** @import { View } from "./view.js" */

/** How many elements the runtime has taken control of, for `newdiv`. */
export const elementCount = { made: 0 };

/** Shared by every slot that holds none, and never added to. @type {View[]} */
export const noViews = [];

export class Slot {
  /**
   * @param {View} view
   * @param {Binding} binding
   * @param {HTMLElement} element
   */
  constructor(view, binding, element) {
    this.view = view;
    this.binding = binding;
    this.element = element;
    /** @type {"nothing" | "text" | "views" | "image" | "link" | "control"} */
    this.holds = "nothing";
    /** Whether the redraw in progress has set the content. */
    this.fresh = false;
    this.text = "";
    this.views = noViews;
    /** @type {Control | null} */
    this.control = null;
    /** @type {Attributes | null} */
    this.attributes = null;
    /** The Crobag whose entries its views are. @type {Crobag | null} */
    this.bag = null;
    /** The classes that the program has added, and those that the redraw in progress has. */
    this.classes = "";
    this.nextClasses = "";
    /** The design's own classes, once they are needed. @type {string | null} */
    this.designClasses = null;
    /** Each event's class, then its code. Only the first `listenerEnd` count. */
    this.listeners = /** @type {(EventClass | Code)[] | null} */ (null);
    this.listenerEnd = 0;
    if (binding.kind === "style" && binding.field !== null) elementCount.made++;
  }
}

/**
 * Comes before each write of content, and clears away content of another sort.
 * @param {Slot} slot
 * @param {Slot["holds"]} sort
 */
export function claimSlot(slot, sort) {
  slot.fresh = true;
  if (slot.holds === sort) return;
  if (slot.holds !== "nothing") emptySlot(slot);
  else if (slot.binding.field !== null) elementCount.made++;
  slot.holds = sort;
}

/** @param {Slot} slot */
export function emptySlot(slot) {
  const { element, holds } = slot;
  if (holds === "image") element.removeAttribute("src");
  if (holds === "link") element.removeAttribute("href");
  if (holds === "control") slot.control?.clear();
  else if (slot.text !== "" || slot.views.length > 0) element.textContent = "";
  for (const view of slot.views) view.removed = true;
  slot.views = noViews;
  slot.text = "";
}

/**
 * @param {Slot} slot
 * @param {unknown} text
 */
export function showText(slot, text) {
  claimSlot(slot, "text");
  if (text !== slot.text) writeText(slot, `${text}`);
}

/**
 * @param {Slot} slot
 * @param {string} text
 */
export function writeText(slot, text) {
  if (text === slot.text) return;
  const node = slot.text === "" || text === "" ? null : slot.element.firstChild;
  if (node === null) slot.element.textContent = text;
  else node.nodeValue = text;
  slot.text = text;
}

/**
 * @param {Slot} slot
 * @param {unknown} value A String or a list of them. Anything else is unset, or an empty list.
 */
export function addStyle(slot, value) {
  if (typeof value === "string" && value !== "") {
    slot.nextClasses = slot.nextClasses === "" ? value : `${slot.nextClasses} ${value}`;
  }
  for (let cell = value; cell instanceof Cons; cell = force(cell.tail)) {
    addStyle(slot, force(cell.head));
  }
}

/** @param {Slot} slot */
export function writeClasses(slot) {
  slot.designClasses ??= slot.element.getAttribute("class") ?? "";
  slot.classes = slot.nextClasses;
  slot.element.setAttribute("class", `${slot.designClasses} ${slot.classes}`.trim());
}
