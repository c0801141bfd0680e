// An application in a page: the router, joined to the address bar, the history and links.

import { createContainer } from "../actors/services.js";
import { pathUnder } from "./address.js";
import { preparePage } from "./application.js";
import { Router } from "./router.js";

/** @import { Application } from "./application.js" */

/** @param {Application} application */
export function startApplication(application) {
  const container = createContainer();
  const router = new Router(application, container, preparePage(container));
  const hasRoutes = Boolean(application.route.routes?.length);
  // Routes go in the fragment when the server cannot be expected to answer for their paths.
  const inFragment =
    location.hash.startsWith("#/") ||
    location.pathname.endsWith(".html") ||
    pathUnder(router.base, location.pathname) === null;
  const current = () =>
    inFragment && !location.hash.startsWith("#/") ? `#/${location.search}` : location.href;
  router.onSettled = () => {
    if (router.title !== undefined) document.title = router.title;
    if (hasRoutes) showAddress(router, inFragment);
    if (router.paused !== null) askForLogin(router);
  };
  if (hasRoutes && !inFragment) pinBase();
  followLinks(router);
  addEventListener("popstate", () => {
    if (!inFragment || /^(#\/|$)/.test(location.hash)) router.navigate(current());
  });
  router.navigate(current());
  return router;
}

/**
 * @param {Router} router
 * @param {boolean} inFragment
 */
function showAddress(router, inFragment) {
  // While it waits for a login, the address is the one that was asked for, so a reload keeps it.
  const route = router.paused?.slice(1) ?? router.path + router.query;
  const anchor = location.hash.startsWith("#/") ? "" : location.hash;
  const path = inFragment ? `${location.pathname}#${route}` : router.base + route + anchor;
  history.replaceState(null, "", location.origin + path);
}

/**
 * The page decides what a login is. It listens for `flas-login`, and calls `detail.login()`.
 * @param {Router} router
 */
function askForLogin(router) {
  const detail = { login: () => router.login() };
  router.host.dispatchEvent(new CustomEvent("flas-login", { bubbles: true, detail }));
}

/** The design's addresses are relative to where the page was loaded, not to the route. */
function pinBase() {
  const base = document.querySelector("base") ?? document.createElement("base");
  base.href = document.baseURI;
  document.head.prepend(base);
}

/** @param {Router} router */
function followLinks(router) {
  router.host.addEventListener("click", (event) => {
    const anchor = /** @type {Element} */ (event.target).closest("a");
    if (anchor === null || !isPlainClick(/** @type {MouseEvent} */ (event), anchor)) return;
    const address = router.linkAt(anchor, location.origin);
    const written = anchor.getAttribute("href") ?? "";
    if (address !== null) {
      event.preventDefault();
      history.pushState(null, "", location.href.replace(/#(?!\/).*/, ""));
      router.navigate(address);
    } else if (written.startsWith("#")) {
      // Left to the browser, it would be relative to the pinned base, and load the page again.
      event.preventDefault();
      location.hash = written;
    }
  });
}

/**
 * Whether a click means "go there", rather than "open it elsewhere" or "download it".
 * @param {MouseEvent} event
 * @param {HTMLAnchorElement} anchor
 */
function isPlainClick(event, anchor) {
  const isModified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  return !isModified && !anchor.target && !anchor.hasAttribute("download");
}
