// The creation of actors and objects.
//
// It happens in the middle of an evaluation that may yet fail, so it evaluates nothing and tells
// nobody. All that others can notice is left to a job in `births`.

import { settle } from "../core/settle.js";
import { fieldsOf } from "../core/shape.js";
import { lazy, lazyMany } from "../core/thunk.js";
import { Actor } from "./actor.js";
import { enqueueBatch } from "./batch.js";
import { callLifecycle } from "./lifecycle.js";
import { births, enqueue, whenIdle } from "./queue.js";
import { Service, findService, findServiceForObject } from "./services.js";

/** @import { Code } from "../core/thunk.js" */
/** @import { ActorClass, Self } from "./actor.js" */

/**
 * @param {ActorClass} Class
 * @param {{ $actor: Actor }} creator
 * @param {(self: Self) => void} [load] Comes between `init` and `ready`.
 */
export function createActor(Class, creator, load) {
  const self = wireActor(Class, creator.$actor.owner);
  if (self.$actor.application === null) return self;
  births.push(() => {
    enqueue(() => callLifecycle(self, "init", []));
    whenIdle(() => {
      load?.(self);
      whenIdle(() => callLifecycle(self, "ready", []));
    });
  });
  return self;
}

/**
 * A new actor that gets no `Lifecycle` calls.
 * @param {ActorClass} Class
 * @param {Actor} parent
 */
export function wireActor(Class, parent) {
  const self = instantiate(Class, parent);
  for (const [field, contract, serve] of self.$definition.requires ?? []) {
    fieldsOf(self)[field] = findService(parent, contract, serve);
  }
  for (const implementation of self.$definition.implementations ?? []) {
    const { provides, name } = implementation;
    if (provides) self.$actor.providers.push(new Service(self, implementation, true));
    if (name) fieldsOf(self)[name] = new Service(self, implementation, false);
  }
  births.push(() => parent.children.add(self.$actor));
  return self;
}

/**
 * @param {ActorClass} Class
 * @param {{ $actor: Actor }} creator
 * @param {Code} code The constructor.
 * @param {unknown[]} values
 */
export function createObject(Class, creator, code, values) {
  const actor = creator.$actor;
  const self = instantiate(Class, actor.owner);
  for (const [field, contract, serve] of self.$definition.requires ?? []) {
    fieldsOf(self)[field] = findServiceForObject(actor, contract, serve);
  }
  births.push(() => {
    const settled = values.map((value) => settle(value));
    enqueueBatch(lazyMany(code, [self, ...settled]), self.$actor.scope);
  });
  return self;
}

/**
 * @param {ActorClass} Class
 * @param {Actor} parent
 */
function instantiate(Class, parent) {
  const self = new Class();
  const fields = fieldsOf(self);
  const { initializers = [] } = self.$definition;
  self.$actor = new Actor(self, parent);
  for (const [field, code] of initializers) fields[field] = lazy(code, self);
  births.push(() => {
    for (const [field] of initializers) fields[field] = settle(fields[field]);
  });
  return self;
}
