// Who is sending: what its subscriptions' names mean, and how long they last.

/** Something that can end, and takes its descendants with it. */
export class Lifetime {
  /** @param {Lifetime | null} parent */
  constructor(parent) {
    this.parent = parent;
    /** @type {boolean} */
    this.ended = parent?.ended ?? false;
    /** @type {Set<Lifetime>} */
    this.children = new Set();
    /** That of its subscription, if it has one. @type {string | null} */
    this.name = null;
    /** @type {(() => void) | null} */
    this.onEnd = null;
    parent?.children.add(this);
  }

  end() {
    this.parent?.children.delete(this);
    /** @type {Lifetime[]} */
    const ending = [this];
    for (const lifetime of ending) {
      lifetime.ended = true;
      for (const child of lifetime.children) ending.push(child);
      lifetime.children.clear();
      lifetime.onEnd?.();
    }
  }
}

export class Scope {
  /** @param {Lifetime} lifetime */
  constructor(lifetime) {
    this.lifetime = lifetime;
    /** The named subscriptions. @type {Map<string, Lifetime> | null} */
    this.names = null;
  }
}
