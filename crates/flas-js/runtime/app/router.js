// Navigation between an application's routes. It knows nothing of the browser's history.

import { unset } from "../core/unset.js";
import { closeActor } from "../actors/lifecycle.js";
import { mainChain, mount } from "../view/cards.js";
import { runActions } from "./actions.js";
import { basePath, decodePart, pathUnder, resolvePath, splitAddress } from "./address.js";
import { makeReady, startCard } from "./application.js";

/** @import { Fields } from "../core/shape.js" */
/** @import { Actor, Self } from "../actors/actor.js" */
/** @import { View } from "../view/view.js" */
/** @import { Application, Route } from "./application.js" */

/**
 * @typedef {object} Level
 * @property {Route} route
 * @property {string} segment As it is in the address.
 */

export class Router {
  /** The routes that have been entered, outermost first. @type {Level[]} */
  levels = [];
  /** The cards and the parameters, by name. @type {Fields} */
  scope = Object.create(null);
  query = "";
  /** A fragment that is not a route, with its `#`. */
  anchor = "";
  /** The page's, if there is a page. */
  origin = "";
  loggedIn = false;
  /** The path and query that wait for a login. @type {string | null} */
  paused = null;
  /** @type {View | null} */
  mainFrame = null;
  /** Is told when a navigation has arrived, or has paused. @type {(pushes: boolean) => void} */
  onSettled = () => {};

  /**
   * @param {Application} application
   * @param {Actor} container
   * @param {Element} host
   */
  constructor(application, container, host) {
    container.application = application;
    container.router = this;
    this.application = application;
    this.container = container;
    this.host = host;
    this.base = basePath(application.baseUri);
    this.title = application.route.title;
    const routes = [application.route];
    for (const route of routes) {
      this.unbind(route);
      routes.push(...(route.routes ?? []));
    }
  }

  /** Where it is, below the base. It ends with `/` if there are routes beyond. */
  get path() {
    const path = this.levels.map(({ segment }) => segment).join("/");
    return this.levels.length <= 1 || this.levels.at(-1)?.route.routes?.length ? `${path}/` : path;
  }

  /** Its path and query. While it waits for a login, they are the ones that were asked for. */
  get address() {
    return this.paused ?? this.path + this.query;
  }

  /**
   * Goes to an address, which may be relative to the current route.
   * @param {string} address
   * @param {boolean} pushes Whether it is a new entry in the history.
   */
  navigate(address, pushes = false) {
    const { path, query, anchor } = this.locate(address);
    const wanted = matchPath(this.application.route, path);
    const shared = sharedLength(this.levels, wanted);
    const isSameRoute = shared === wanted.length && shared === this.levels.length;
    const isThere = isSameRoute && query === this.query && this.paused === null;
    this.paused = null;
    this.anchor = anchor;
    if (isThere) return this.onSettled(pushes);
    while (this.levels.length > shared) this.leaveLevel();
    this.query = query;
    /** @type {Self[]} */
    const created = [];
    if (wanted.slice(shared).every((level) => this.enterLevel(level, created))) {
      runActions(wanted.at(-1)?.route.at, this.scope, query);
    } else {
      this.paused = path + query;
    }
    makeReady(created);
    return this.onSettled(pushes);
  }

  /** Lets navigation into `secure` routes, and carries on with any that was waiting. */
  login() {
    this.loggedIn = true;
    if (this.paused !== null) this.navigate(`#${this.paused}`);
  }

  /** Ends a navigation that waits for a login at the last route that needs none. */
  cancelLogin() {
    if (this.paused !== null && this.levels.length > 0) this.navigate(`#${this.path}`);
  }

  /** @param {string} address */
  locate(address) {
    const { path, query, fragment } = splitAddress(address);
    if (fragment.startsWith("#/")) {
      const inner = splitAddress(fragment.slice(1).replace(/^\/+/, "/"));
      return { path: inner.path, query: inner.query || query, anchor: "" };
    }
    const resolved = resolvePath(this.base + this.path, path);
    return { path: pathUnder(this.base, resolved) ?? resolved, query, anchor: fragment };
  }

  /**
   * Whether an address is within the application.
   * @param {string} address
   */
  owns(address) {
    if (/^#(?!\/)/.test(address)) return false;
    const { origin, path } = splitAddress(address);
    if (origin === "") return true;
    const { baseUri } = this.application;
    const isOurs =
      baseUri !== undefined && [this.origin, splitAddress(baseUri).origin].includes(origin);
    return isOurs && pathUnder(this.base, path) !== null;
  }

  /**
   * Whether every segment of an address has a route.
   * @param {string} address
   */
  hasRoute(address) {
    const { path } = this.locate(address);
    return matchPath(this.application.route, path).length > path.split("/").filter(Boolean).length;
  }

  /**
   * @param {Level} level
   * @param {Self[]} created
   * @returns {boolean} False if it needs a login first.
   */
  enterLevel(level, created) {
    const { route, segment } = level;
    if (route.secure && !this.loggedIn) return false;
    this.levels.push(level);
    if (route.parameter) this.scope[route.parameter] = decodePart(segment);
    this.title = route.title ?? this.title;
    for (const [name, Class] of route.cards ?? []) {
      const card = startCard(Class, this.container);
      this.scope[name] = card;
      created.push(card);
      if (name === "main") this.mainFrame = mount(this.host, mainChain(card));
    }
    runActions(route.enter, this.scope, this.query);
    return true;
  }

  leaveLevel() {
    const [{ route }] = this.levels.splice(-1);
    runActions(route.exit, this.scope, this.query);
    for (const [name] of (route.cards ?? []).toReversed()) {
      closeActor(/** @type {Self} */ (this.scope[name]).$actor);
    }
    this.unbind(route);
  }

  /** @param {Route} route */
  unbind({ cards = [], parameter }) {
    for (const [name] of cards) this.scope[name] = unset(name);
    if (parameter) this.scope[parameter] = unset(parameter);
  }
}

/**
 * The routes along a path, as far as there are any. A literal segment wins over a parameter.
 * @param {Route} root
 * @param {string} path
 */
function matchPath(root, path) {
  /** @type {Level[]} */
  const levels = [{ route: root, segment: "" }];
  for (const segment of path.split("/").filter(Boolean)) {
    const routes = levels.at(-1)?.route.routes ?? [];
    const route =
      routes.find(
        (candidate) => !candidate.parameter && candidate.segment === decodePart(segment),
      ) ?? routes.find((candidate) => candidate.parameter);
    if (route === undefined) break;
    levels.push({ route, segment });
  }
  return levels;
}

/**
 * @param {Level[]} present
 * @param {Level[]} wanted
 */
function sharedLength(present, wanted) {
  const index = present.findIndex(
    ({ route, segment }, level) =>
      route !== wanted[level]?.route || decodePart(segment) !== decodePart(wanted[level].segment),
  );
  return index < 0 ? present.length : index;
}
