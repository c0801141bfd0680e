// The classes of cards, agents, services and objects, and the runtime's record of each instance.

import { nil } from "../core/list.js";
import { defineShape } from "../core/shape.js";
import { force, lazy, lazyMany } from "../core/thunk.js";
import { methodNamed } from "./call.js";
import { Lifetime, Scope } from "./scope.js";

/** @import { Code, Steps, Thunk } from "../core/thunk.js" */
/** @import { Application } from "../app/application.js" */
/** @import { Router } from "../app/router.js" */
/** @import { EventClass } from "../events/event.js" */
/** @import { Template } from "../view/template.js" */
/** @import { Call, Receiver } from "./call.js" */
/** @import { Serve } from "./services.js" */

/**
 * @typedef {object} Definition
 * @property {string} name
 * @property {"card" | "agent" | "service" | "object"} kind
 * @property {[string, Code][]} [initializers]
 * @property {[field: string, contract: string, serve?: Serve][]} [requires]
 * @property {Implementation[]} [implementations]
 * @property {Record<string, Code>} [methods]
 * @property {[EventClass, Code][]} [events]
 * @property {Record<string, Template>} [templates]
 */

/**
 * @typedef {object} Implementation
 * @property {string} contract
 * @property {boolean} [provides]
 * @property {string} [name]
 * @property {Record<string, Code>} [methods]
 */

/**
 * An instance of a generated class. Its other properties are its state.
 * @typedef {Receiver & { $actor: Actor, $definition: Definition }} Self
 */

/** @typedef {(new () => Self) & { prototype: Self }} ActorClass */

/** @typedef {Receiver & { $contracts: string[], $provider?: Actor }} Provider */

/** Objects have one too, and so does the container that the outermost actors are in. */
export class Actor {
  /**
   * @param {Self | null} self Null for a container.
   * @param {Actor | null} parent The actor or container that it is in.
   */
  constructor(self, parent) {
    const owner = self?.$definition.kind === "object" ? parent : null;
    this.self = self;
    this.parent = parent;
    /** Itself, unless it is an object. @type {Actor} */
    this.owner = owner ?? this;
    /** @type {Scope} */
    this.scope = new Scope(owner?.scope.lifetime ?? new Lifetime(null));
    /** Null in a unit test, where nothing gets `Lifecycle` calls. @type {Application | null} */
    this.application = parent?.application ?? null;
    /** The services for the actors inside it. The last for a contract wins. @type {Provider[]} */
    this.providers = [];
    /** @type {Set<Actor>} */
    this.children = new Set();
    /** @type {Map<string, Thunk> | null} */
    this.shared = null;
    /** Tidies up when it closes. @type {(() => void) | null} */
    this.onClose = null;
    /** Only the container of an application with routes has one. @type {Router | undefined} */
    this.router = undefined;
  }

  get closed() {
    return this.scope.lifetime.ended;
  }
}

/**
 * @param {ActorClass} Class
 * @param {Definition} definition
 */
export function defineActor(Class, definition) {
  defineShape(Class, definition.name, definition.kind);
  Object.assign(Class.prototype, {
    $definition: definition,
    $contracts: definition.implementations?.map(({ contract }) => contract),
    $queued: definition.kind !== "object",
    $receive: receive,
  });
}

/**
 * @this {Self}
 * @param {Call} call
 */
function receive(call) {
  const { methods, implementations } = this.$definition;
  const implementation = implementations?.find((candidate) =>
    call.contract === null
      ? methodNamed(candidate.methods, call.method)
      : candidate.contract === call.contract,
  );
  return runMethod(this, implementation?.methods ?? methods, call);
}

/**
 * @param {Self} self
 * @param {Record<string, Code> | undefined} methods
 * @param {Call} call
 * @returns {unknown} The messages, lazy.
 */
export function runMethod(self, methods, call) {
  const actor = self.$actor;
  const code = methodNamed(methods, call.method);
  // An object may outlive its owner, in the hands of another actor.
  if (code === undefined || (actor.owner === actor && actor.closed)) return nil;
  call.scope = actor.scope;
  return lazyMany(code, [self, ...call.argumentsFor(code.length - 1)]);
}

/**
 * @param {Self} self
 * @param {string} key
 * @param {Code} code
 */
export function shared(self, key, code) {
  return force(sharedThunk(self, key, code));
}

/** @type {(self: Self, key: string, code: Code) => Steps} */
shared.steps = function* (self, key, code) {
  return yield sharedThunk(self, key, code);
};

/**
 * @param {Self} self
 * @param {string} key
 * @param {Code} code
 */
function sharedThunk(self, key, code) {
  const thunks = (self.$actor.shared ??= new Map());
  if (!thunks.has(key)) thunks.set(key, lazy(code, self));
  return thunks.get(key);
}

/**
 * The names of the state members of an actor or an object.
 * @param {Self} self
 */
export function stateMembers(self) {
  const { requires = [], implementations = [] } = self.$definition;
  const services = new Set([
    ...requires.map(([name]) => name),
    ...implementations.map(({ name }) => name),
  ]);
  return Object.keys(self).filter((key) => key[0] !== "$" && !services.has(key));
}
