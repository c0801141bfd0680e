// An application in a page: the router, joined to the address bar, the history and links.

import { createContainer } from "../actors/services.js";
import { pathUnder } from "./address.js";
import { preparePage } from "./application.js";
import { leadsToRoute } from "./links.js";
import { Router } from "./router.js";

/** @import { Provider } from "../actors/actor.js" */
/** @import { Application } from "./application.js" */

/** @typedef {HTMLAnchorElement & { $written?: string, $full?: string }} Anchor */

/**
 * @param {Application} application
 * @param {Provider[]} [providers]
 */
export function startApplication(application, providers) {
  const container = createContainer(providers);
  const given = application.baseUri ?? document.querySelector("base")?.href;
  const baseUri = given === "#" ? undefined : given;
  const router = new Router({ ...application, baseUri }, container, preparePage(container));
  const hasRoutes = Boolean(application.route.routes?.length);
  // Routes go in the fragment when the server cannot be expected to answer for their paths.
  const inFragment =
    baseUri === undefined ||
    location.pathname.endsWith(".html") ||
    pathUnder(router.base, location.pathname) === null;
  const current = () =>
    inFragment && !location.hash.startsWith("#/") ? `#/${location.search}` : location.href;
  /** @type {(route: string) => string} */
  const inFull = (route) =>
    location.origin + (inFragment ? `${location.pathname}#${route}` : router.base + route);
  router.origin = location.origin;
  router.onSettled = (pushes) => {
    if (hasRoutes) showAddress(inFull(router.address) + (inFragment ? "" : router.anchor), pushes);
    if (router.title !== undefined) document.title = router.title;
    if (pushes) document.getElementById(router.anchor.slice(1))?.scrollIntoView();
    if (router.paused !== null) askForLogin(router);
  };
  if (hasRoutes && !inFragment) pinBase();
  followLinks(router);
  completeLinks(router, inFull);
  addEventListener("popstate", () => {
    if (!inFragment || /^(#\/|$)/.test(location.hash)) router.navigate(current());
  });
  router.navigate(current());
  return router;
}

/**
 * @param {string} address
 * @param {boolean} pushes
 */
function showAddress(address, pushes) {
  if (pushes && new URL(address).href !== location.href) history.pushState(null, "", address);
  else history.replaceState(null, "", address);
}

/**
 * The page decides what a login is. It listens for `flas-login`, and answers through its `detail`.
 * @param {Router} router
 */
function askForLogin(router) {
  const detail = {
    route: router.paused,
    login: () => router.login(),
    cancel: () => router.cancelLogin(),
  };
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
  let address = "";
  let isRoute = false;
  /** @param {MouseEvent} event */
  const readLink = (event) => {
    const anchor = anchorAt(router, event);
    address = anchor && isPlainClick(event, anchor) ? writtenAddress(anchor) : "";
    isRoute = anchor !== null && address !== "" && leadsToRoute(router, anchor, address);
  };
  // The link is read before any handler of the click can change it, or take it off the page.
  addEventListener("click", readLink, true);
  addEventListener("click", (event) => {
    if (event.defaultPrevented || !(isRoute || address.startsWith("#"))) return;
    event.preventDefault();
    if (isRoute) router.navigate(address, true);
    // Left to the browser, it would be relative to the pinned base, and load the page again.
    else location.hash = address;
  });
}

/**
 * Gives a link its route's real address when the user comes to it, to copy or to open in a new tab.
 * @param {Router} router
 * @param {(route: string) => string} inFull
 */
function completeLinks(router, inFull) {
  /** @param {Event} event */
  const complete = (event) => {
    const anchor = anchorAt(router, event);
    const written = anchor ? writtenAddress(anchor) : "";
    if (!anchor || written === "" || !leadsToRoute(router, anchor, written)) return;
    const { path, query } = router.locate(written);
    anchor.$written = written;
    anchor.setAttribute("href", (anchor.$full = inFull(path + query)));
  };
  for (const type of ["pointerover", "pointerdown", "focusin"]) addEventListener(type, complete);
}

/**
 * @param {Router} router
 * @param {Event} event
 * @returns {Anchor | null}
 */
function anchorAt(router, { target }) {
  return target instanceof Element && router.host.contains(target) ? target.closest("a") : null;
}

/** @param {Anchor} anchor */
function writtenAddress(anchor) {
  const address = anchor.getAttribute("href");
  return (address === anchor.$full ? anchor.$written : address) ?? "";
}

/**
 * Whether a click means "go there", rather than "open it elsewhere" or "download it".
 * @param {MouseEvent} event
 * @param {Element} anchor
 */
function isPlainClick(event, anchor) {
  const isModified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  return !isModified && !anchor.hasAttribute("target") && !anchor.hasAttribute("download");
}
