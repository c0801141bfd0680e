// The keyboard.

import { defineStruct } from "../core/shape.js";
import { frames } from "../view/cards.js";
import { deliver, onPageEvent } from "../view/events.js";
import { ModifiedEvent } from "./event.js";

class KeyEvent extends ModifiedEvent {
  /** @param {unknown} key */
  constructor(key) {
    super();
    this.key = key;
  }
}

export class KeyDownEvent extends KeyEvent {
  static $watch() {
    forwardKeys("keydown", this);
  }
}
defineStruct(KeyDownEvent, "KeyDownEvent", ["key"]);

export class KeyUpEvent extends KeyEvent {
  static $watch() {
    forwardKeys("keyup", this);
  }
}
defineStruct(KeyUpEvent, "KeyUpEvent", ["key"]);

/**
 * @param {"keydown" | "keyup"} type
 * @param {typeof KeyDownEvent} Class
 */
function forwardKeys(type, Class) {
  onPageEvent(type, (target, event) => {
    // An input method's keys are its own, and autofill sends events that have no key at all.
    if (event.isComposing || event.key === undefined) return;
    const taker = target === document.body ? mainElement() : target;
    if (taker) deliver(taker, Class, () => new Class(event.key).$withModifiersOf(event));
  });
}

/** While nothing has the focus, keys go to the main card of an application that fills the page. */
function mainElement() {
  const main = [...frames].find(({ element }) => element.parentElement?.id === "flas-root");
  return main?.slots[0].views[0]?.element;
}
