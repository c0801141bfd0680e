// The message that ends a named subscription.

import { defineStruct } from "../core/shape.js";
import { force } from "../core/thunk.js";

/** @import { Lifetime, Scope } from "../actors/scope.js" */

export class Cancel {
  /** @param {unknown} name */
  constructor(name) {
    this.name = name;
    this.$settled = false;
  }

  $prepare() {
    this.name = `${force(this.name)}`;
  }

  /**
   * A handler can cancel what it made, and also what made it, so the search goes outwards.
   * @param {Scope} scope
   */
  $apply(scope) {
    let named = scope.names?.get(`${this.name}`);
    /** @type {Lifetime | null} */
    let outer = scope.lifetime;
    for (; outer && !named; outer = outer.parent) {
      named = [...outer.children].find((child) => child.name === this.name);
    }
    named?.end();
  }
}
defineStruct(Cancel, "Cancel", ["name"]);
