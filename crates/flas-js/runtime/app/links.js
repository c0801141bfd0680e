// Which links lead to a route, rather than to another page.

import { viewAround } from "../view/events.js";
import { pathUnder, splitAddress } from "./address.js";

/** @import { Router } from "./router.js" */

/**
 * Whether a click on a link is for the router. A bound `Link` always is, if it stays in the
 * application. Any other may be meant for a file, so it must lead all the way to a route.
 * @param {Router} router
 * @param {Element} anchor
 * @param {string} address
 */
export function leadsToRoute(router, anchor, address) {
  if (!router.owns(address)) return false;
  const slot = viewAround(anchor)?.slots.find(({ element }) => element === anchor);
  if (slot?.holds === "link" || address.startsWith("#/")) return true;
  const isSet = Boolean(slot?.attributes?.shown.has("href"));
  return (isSet || isUnderBase(router, address)) && router.hasRoute(address);
}

/**
 * @param {Router} router
 * @param {string} address
 */
function isUnderBase({ application, base }, address) {
  const { path } = splitAddress(address);
  return application.baseUri !== undefined && path[0] === "/" && pathUnder(base, path) !== null;
}
