// A view: one use of a template, and its redraw.

import { caught, fail, failureReport, failureText } from "../core/failure.js";
import { currentDepth, enter, leave, restoreDepth } from "../core/thunk.js";
import { environment } from "../actors/environment.js";
import { watch } from "./events.js";
import { Slot, claimSlot, elementCount, emptySlot, showText, writeClasses } from "./slot.js";
import { cloneTemplate, elementAt } from "./template.js";

/** @import { Failure } from "../core/failure.js" */
/** @import { Self } from "../actors/actor.js" */
/** @import { Template } from "./template.js" */

/** @typedef {[self: Self, templateName: string, ...variables: unknown[]]} Chain */

/** @typedef {HTMLElement & { $view?: View }} ViewElement */

export class View {
  /**
   * @param {Template} template
   * @param {Chain} chain
   * @param {Slot | null} parent
   * @param {unknown} key What it is known by among its parent's views.
   */
  constructor(template, chain, parent, key) {
    this.template = template;
    this.chain = chain;
    this.parent = parent;
    this.key = key;
    this.removed = false;
    /** @type {ViewElement} */
    this.element = cloneTemplate(template);
    this.element.$view = this;
    /** @type {Slot[]} */
    this.slots = (template.bindings ?? []).map(
      (binding) => new Slot(this, binding, elementAt(this.element, binding.path)),
    );
    elementCount.made++;
    if (template.watches) watch(template.watches);
    for (const [Class] of chain[0].$definition.events ?? []) watch(Class);
  }
}

/**
 * @param {View} view
 * @param {Chain} chain
 * @param {boolean} replaced Whether it showed another value before, whose content must not stay.
 */
export function drawView(view, chain, replaced) {
  if (enter()) fail("templates are nested too deeply");
  view.chain = chain;
  const { slots } = view;
  for (let index = 0; index < slots.length; index++) drawSlot(slots[index], chain, replaced);
  leave(view);
}

/**
 * @param {Slot} slot
 * @param {Chain} chain
 * @param {boolean} replaced
 */
function drawSlot(slot, chain, replaced) {
  const level = currentDepth();
  slot.fresh = false;
  slot.nextClasses = "";
  slot.listenerEnd = 0;
  if (replaced) slot.control?.forget();
  try {
    slot.binding.code(chain[0], slot, chain);
  } catch (thrown) {
    restoreDepth(level);
    showFailure(slot, caught(thrown));
  }
  if (replaced && !slot.fresh) emptySlot(slot);
  if (slot.nextClasses !== slot.classes) writeClasses(slot);
  slot.attributes?.write();
}

/**
 * @param {Slot} slot
 * @param {Failure} failure
 */
function showFailure(slot, failure) {
  const { kind } = slot.binding;
  const takesText =
    kind === "content" &&
    !slot.control &&
    !/^(img|input|select|textarea)$/.test(slot.element.localName);
  if (takesText && !slot.fresh) showText(slot, failureText(failure));
  else logFailure(failure);
  if (!slot.fresh) emptySlot(slot);
}

/** @param {Failure} failure */
export function logFailure(failure) {
  environment.log(failureReport(failure));
}

/** @param {Chain} chain */
export function templateOf(chain) {
  return chain[0].$definition.templates?.[chain[1]] ?? fail(`there is no template '${chain[1]}'`);
}

/**
 * Shows one value, in the elements that are there if they are of the right template.
 * @param {Slot} slot
 * @param {unknown} value
 * @param {Chain | null} chain
 */
export function showChain(slot, value, chain) {
  claimSlot(slot, "views");
  const template = chain && templateOf(chain);
  const [present] = slot.views;
  if (chain && slot.views.length === 1 && present.template === template) {
    const replaced = present.key !== value;
    present.key = value;
    drawView(present, chain, replaced);
    return;
  }
  emptySlot(slot);
  if (chain === null || template === null) return;
  const view = new View(template, chain, slot, value);
  drawView(view, chain, false);
  slot.views = [view];
  slot.element.insertBefore(view.element, null);
}
