// The steps that drive an application.

import { force } from "../core/thunk.js";
import { Actor } from "../actors/actor.js";
import { Router } from "../app/router.js";
import { failStep } from "./test.js";

/** @import { Application } from "../app/application.js" */
/** @import { Test } from "./test.js" */

/** Stands for the browser's history, so that `Navigation` can go back and forward. */
export class TestHistory {
  /** @type {string[]} */
  entries = [];
  position = -1;

  /** @param {Router} router */
  constructor(router) {
    this.router = router;
    router.onSettled = (pushes) => {
      const isNew = pushes && router.address !== this.entries[this.position];
      if (isNew || this.position < 0) this.entries.length = ++this.position;
      this.entries[this.position] = router.address;
    };
  }

  /** @param {number} distance */
  go(distance) {
    if (this.entries[this.position + distance] === undefined) return;
    this.position += distance;
    this.router.navigate(`#${this.entries[this.position]}`);
  }
}

/**
 * Enters no route yet, so that the first `route` is like arriving at that address.
 * @param {Test} test
 * @param {unknown} application
 */
export function applicationStep(test, application) {
  const description = /** @type {Application} */ (force(application));
  const host = document.createElement("div");
  const container = new Actor(null, test.$actor);
  // As in the page that a build writes.
  const baseUri = description.baseUri === "#" ? undefined : (description.baseUri ?? "/");
  const router = new Router({ ...description, baseUri }, container, host);
  test.$actor.children.add(container);
  test.histories.set(router, new TestHistory(router));
  test.root.insertBefore(host, null);
  test.routers.set(host, router);
  return router;
}

/**
 * @param {Test} test
 * @param {unknown} app
 * @param {unknown} path
 */
export function routeStep(test, app, path) {
  const router = routerOf(app);
  router.navigate(`${force(path)}`, true);
  test.finishStep();
  return router.scope;
}

/**
 * @param {Test} test
 * @param {unknown} app
 * @param {unknown} user Any will do.
 */
export function loginStep(test, app, user) {
  force(user);
  routerOf(app).login();
  test.finishStep();
}

/** @param {unknown} app */
export function routerOf(app) {
  const router = force(app);
  return router instanceof Router ? router : failStep("this step needs an application");
}

/**
 * An application that a test looks at before it has given it a route starts at its root.
 * @param {Test} test
 * @param {unknown} subject
 */
export function startIfUnrouted(test, subject) {
  const router = force(subject);
  if (router instanceof Router && router.levels.length === 0 && router.paused === null) {
    routeStep(test, router, "#/");
  }
}
