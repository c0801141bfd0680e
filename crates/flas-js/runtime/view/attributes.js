// What a template's `@name <- value` lines set: attributes, style properties and the focus.

import { isUnset } from "../core/unset.js";
import { isSafeImage, runsScript } from "./addresses.js";
import { afterRedraw } from "./cards.js";

/** @import { Uri } from "../builtins/web.js" */
/** @import { Slot } from "./slot.js" */

/** @typedef {string | number | boolean} Setting */

const STYLE_PREFIX = "style.";

/** These spell a Boolean out. Any other attribute is there or not. */
const SPELLED_OUT = /^(aria-.*|data-.*|draggable|contenteditable|spellcheck)$/i;

/** These hold an address, or values that SVG may animate one through. */
const ADDRESSES = /^(.*href|src|(form)?action|data|poster|codebase|background|from|to|by|values)$/i;

export class Attributes {
  /** What the redraw in progress has asked for. @type {Map<string, Setting>} */
  wanted = new Map();
  /** What the last one did. @type {Map<string, Setting>} */
  shown = new Map();
  /** What the design had, to go back to. @type {Map<string, string | null>} */
  original = new Map();

  /** @param {Slot} slot */
  constructor(slot) {
    this.slot = slot;
  }

  /** Ends a redraw of the slot. */
  write() {
    const { wanted, shown } = this;
    for (const name of shown.keys()) if (!wanted.has(name)) this.change(name, undefined);
    for (const [name, value] of wanted) {
      if (!Object.is(shown.get(name), value)) this.change(name, value);
    }
    shown.clear();
    this.wanted = shown;
    this.shown = wanted;
  }

  /**
   * @param {string} name
   * @param {Setting | undefined} value Nothing for what the design has.
   */
  change(name, value) {
    const { element, control } = this.slot;
    if (name === "focus") {
      // The element may not be in the page, or not visible, until the redraw is over.
      if (value) afterRedraw.push(() => element.focus());
      return;
    }
    if (!this.original.has(name)) this.original.set(name, readAttribute(element, name));
    const text = value === undefined ? this.original.get(name) : textOf(element, name, value);
    writeAttribute(element, name, text ?? null);
    // What a control makes of its value depends on these.
    if (/^(value|min|max|step)$/.test(name) && control?.shown !== undefined) {
      if (!isUnset(control.shown)) control.write(control.shown);
    }
  }
}

/**
 * @param {Slot} slot
 * @param {string} name
 * @param {Setting | Uri} value
 */
export function setAttribute(slot, name, value) {
  const { wanted } = (slot.attributes ??= new Attributes(slot));
  if (!isUnset(value)) wanted.set(name, typeof value === "object" ? value.$text : value);
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {Setting} value
 */
function textOf(element, name, value) {
  if (typeof value === "boolean" && !SPELLED_OUT.test(name)) return value ? "" : null;
  const text = `${value}`;
  if (!ADDRESSES.test(name) || (element.localName === "img" && isSafeImage(text))) return text;
  return (/^values$/i.test(name) ? text.split(";") : [text]).some(runsScript) ? null : text;
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 */
export function readAttribute(element, name) {
  if (!name.startsWith(STYLE_PREFIX)) return element.getAttribute(name);
  return element.style.getPropertyValue(name.slice(STYLE_PREFIX.length)) || null;
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {string | null} text
 */
function writeAttribute(element, name, text) {
  // A Content-Security-Policy that forbids the `style` attribute still allows this.
  if (name.startsWith(STYLE_PREFIX)) {
    element.style.setProperty(name.slice(STYLE_PREFIX.length), text);
  } else if (text === null) {
    element.removeAttribute(name);
  } else {
    element.setAttribute(name, text);
  }
  // Once the user has made a choice, the attribute alone no longer changes it.
  if (name === "checked" || name === "selected") Object.assign(element, { [name]: text !== null });
}
