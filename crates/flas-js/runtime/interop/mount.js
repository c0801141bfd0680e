// The functions with which a page starts a package's cards and agents.

import { closeActor } from "../actors/lifecycle.js";
import { flush } from "../actors/queue.js";
import { createContainer } from "../actors/services.js";
import { makeReady, startCard } from "../app/application.js";
import { mainChain, mount } from "../view/cards.js";
import { page } from "../view/events.js";
import { providersFor, remoteFor } from "./contracts.js";

/** @import { ActorClass } from "../actors/actor.js" */
/** @import { Application } from "../app/application.js" */
/** @import { Contract } from "./contracts.js" */

/**
 * What a package offers to JavaScript.
 * @typedef {object} Surface
 * @property {Record<string, ActorClass>} [actors]
 * @property {Contract[]} [contracts]
 * @property {Application} [application]
 */

/** @typedef {{ services?: Record<string, unknown> }} Options */

/** @param {Surface} surface */
export function cardMounter(surface) {
  /** @type {(name: string, host: Element, options?: Options) => object} */
  return (name, host, options) => {
    if (!(host instanceof Element)) throw new TypeError("a card is mounted in an element");
    return run(surface, classNamed(surface, name, "card"), host, options);
  };
}

/** @param {Surface} surface */
export function agentCreator(surface) {
  /** @type {(name: string, options?: Options) => object} */
  return (name, options) => run(surface, classNamed(surface, name, "agent"), null, options);
}

/**
 * @param {Surface} surface
 * @param {string} name
 * @param {"card" | "agent"} kind
 */
function classNamed({ actors = {} }, name, kind) {
  const names = Object.keys(actors).filter((it) => actors[it].prototype.$definition.kind === kind);
  if (names.includes(name)) return actors[name];
  throw new TypeError(`there is no ${kind} ${name}; this package has ${names.join(", ")}`);
}

/**
 * @param {Surface} surface
 * @param {ActorClass} Class
 * @param {Element | null} host
 * @param {Options | undefined} options
 */
function run({ contracts = [], application }, Class, host, options) {
  const container = createContainer(providersFor(contracts, options?.services));
  container.application = application ?? { route: {} };
  const actor = startCard(Class, container);
  const frame = host && mount(host, mainChain(actor));
  page.listens = true;
  makeReady([actor]);
  const remotes = contracts
    .filter(({ name }) => actor.$contracts?.includes(name))
    .map((contract) => [contract.key, remoteFor(contracts, contract, actor, container.scope)]);
  const close = () => {
    closeActor(container);
    if (frame) frame.removed = true;
    frame?.element.remove();
    flush();
  };
  return { ...Object.fromEntries(remotes), close };
}
