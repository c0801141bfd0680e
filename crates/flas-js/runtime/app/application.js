// The description of an application, and the start of one that has no routes.

import { wireActor } from "../actors/create.js";
import { callLifecycle, closeActor } from "../actors/lifecycle.js";
import { flush, runQueue } from "../actors/queue.js";
import { createContainer } from "../actors/services.js";
import { mainChain, mount } from "../view/cards.js";
import { page } from "../view/events.js";

/** @import { ValueClass } from "../core/shape.js" */
/** @import { Code } from "../core/thunk.js" */
/** @import { Actor, ActorClass, Self } from "../actors/actor.js" */

/**
 * @typedef {object} Application
 * @property {string} [baseUri]
 * @property {[ValueClass, ActorClass][]} [cardsByEntity]
 * @property {Route} route
 */

/**
 * @typedef {object} Route
 * @property {string} [title]
 * @property {boolean} [secure]
 * @property {string} [segment]
 * @property {string} [parameter]
 * @property {[string, ActorClass][]} [cards]
 * @property {Action[]} [enter]
 * @property {Action[]} [at]
 * @property {Action[]} [exit]
 * @property {Route[]} [routes]
 */

/**
 * @typedef {object} Action
 * @property {string} card
 * @property {string | null} [contract] None for `Lifecycle`.
 * @property {string} method
 * @property {Code} [arguments]
 */

/**
 * Does what `startApplication` does for a route with only a title and cards, without the router.
 * @param {Application} application
 */
export function startSingleRoute(application) {
  const container = createContainer();
  const { title, cards = [] } = application.route;
  container.application = application;
  const host = preparePage(container);
  if (title !== undefined) document.title = title;
  const started = cards.map(([name, Class]) => {
    const card = startCard(Class, container);
    if (name === "main") mount(host, mainChain(card));
    return card;
  });
  makeReady(started);
}

/**
 * Connects an application's container to the page, and gives the element to show it in.
 * @param {Actor} container
 */
export function preparePage(container) {
  const host = document.getElementById("flas-root") ?? document.body;
  page.listens = true;
  addEventListener("pagehide", (event) => {
    // A page that the browser keeps for the back button is not finished.
    if (!event.persisted) closeActor(container);
  });
  return host;
}

/**
 * Makes one of a route's cards. Its services are there for all the cards that come after it.
 * @param {ActorClass} Class
 * @param {Actor} container
 */
export function startCard(Class, container) {
  const card = wireActor(Class, container);
  const open = container.providers.filter((provider) => !provider.$provider?.closed);
  container.providers = [...open, ...card.$actor.providers];
  runQueue();
  callLifecycle(card, "init", []);
  runQueue();
  return card;
}

/**
 * Calls `ready` on new cards, newest first, and redraws.
 * @param {Self[]} cards
 */
export function makeReady(cards) {
  for (const card of cards.toReversed()) {
    callLifecycle(card, "ready", []);
    runQueue();
  }
  flush();
}
