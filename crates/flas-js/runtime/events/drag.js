// Drag and drop within the page, and the reordering of a Crobag by it.

import { defineStruct } from "../core/shape.js";
import { unset } from "../core/unset.js";
import { deliver, findTaker, onPageEvent, sourceOf, viewAround, watch } from "../view/events.js";
import { UserEvent } from "./event.js";
import { moveEntry, planMove } from "./reorder.js";

/** @import { View } from "../view/view.js" */

/** The view that the drag in progress began in, and what it showed then. */
export const drag = { view: /** @type {View | undefined} */ (undefined), value: unset("dragged") };

/** Every event of a drag needs all of them to be watched. */
class DragPart extends UserEvent {
  static $watch() {
    watch(DragStartEvent);
  }
}

export class DragStartEvent extends UserEvent {
  static $watch() {
    watchDrags();
  }
}
defineStruct(DragStartEvent, "DragStartEvent", []);

export class DragEndEvent extends DragPart {}
defineStruct(DragEndEvent, "DragEndEvent", []);

export class DragOverEvent extends DragPart {
  dragged = drag.value;
}
defineStruct(DragOverEvent, "DragOverEvent", []);

export class DropEvent extends DragPart {
  dragged = drag.value;
}
defineStruct(DropEvent, "DropEvent", []);

export class ReorderEvent extends DragPart {
  moved = unset("moved");
  key = "";
}
defineStruct(ReorderEvent, "ReorderEvent", []);

function watchDrags() {
  onPageEvent("dragstart", (target, event) => {
    startDrag(target);
    // Some browsers will not drag what carries no data.
    if (drag.view) event.dataTransfer?.setData("application/x-flas", "");
  });
  for (const type of /** @type {const} */ (["dragenter", "dragover"])) {
    onPageEvent(type, (target, event) => {
      if (!drag.view) return;
      if (findTaker(target, DropEvent) || planMove(drag.view, target)) event.preventDefault();
      deliver(target, DragOverEvent, () => new DragOverEvent());
    });
  }
  onPageEvent("drop", (target, event) => {
    if (drag.view && drop(target, new DropEvent())) event.preventDefault();
  });
  onPageEvent("dragend", endDrag);
}

/** @param {Element} target A link or an image inside what is `draggable` drags the whole. */
export function startDrag(target) {
  /** @type {Node | null} */
  let node = target;
  while (node && /** @type {Element} */ (node).getAttribute?.("draggable") !== "true") {
    node = node.parentNode;
  }
  drag.view = node ? viewAround(node) : undefined;
  if (!drag.view) return;
  drag.value = sourceOf(drag.view);
  deliver(target, DragStartEvent, () => new DragStartEvent());
}

/**
 * A drop on another entry of the same Crobag moves the entry, unless a handler in that one takes it.
 * @param {Element} target
 * @param {DropEvent} event
 * @returns {boolean} Whether anything came of it.
 */
export function drop(target, event) {
  const move = drag.view && planMove(drag.view, target);
  const taker = findTaker(target, DropEvent);
  if (move && !(taker && move.onto.element.contains(taker.element))) {
    const entry = moveEntry(move);
    deliver(move.slot.element, ReorderEvent, () => Object.assign(new ReorderEvent(), entry));
  } else {
    deliver(target, DropEvent, () => event);
  }
  // The page is not told of the end of a drag if the drop removes what was dragged.
  endDrag();
  return Boolean(move || taker);
}

export function endDrag() {
  if (drag.view) deliver(drag.view.element, DragEndEvent, () => new DragEndEvent());
  forgetDrag();
}

export function forgetDrag() {
  drag.view = undefined;
  drag.value = unset("dragged");
}
