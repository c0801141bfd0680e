// Images and links.

import { force } from "../core/thunk.js";
import { claimSlot, writeText } from "./slot.js";

/** @import { ImageValue, Link, Uri } from "../builtins/web.js" */
/** @import { Slot } from "./slot.js" */

/**
 * @param {Slot} slot
 * @param {ImageValue} image
 */
export function showImage(slot, image) {
  const address = `${image.address}`;
  claimSlot(slot, "image");
  writeAddress(slot.element, "src", isSafeImage(address) ? address : "");
}

/**
 * An image is not run, even one with a script in it, so it may be given as data.
 * @param {string} address
 */
export function isSafeImage(address) {
  return /^data:image\//i.test(address) || !runsScript(address);
}

/**
 * @param {Slot} slot
 * @param {Link} link
 */
export function showLink(slot, link) {
  const address = `${/** @type {Uri} */ (force(link.uri)).$text}`;
  const label = `${force(link.label)}`;
  claimSlot(slot, "link");
  writeAddress(slot.element, "href", runsScript(address) ? "" : address);
  writeText(slot, label);
}

/**
 * Browsers skip spaces and control characters in a scheme, so this must too.
 * @param {string} address
 */
export function runsScript(address) {
  return /^(javascript|vbscript|data):/i.test(address.replace(/[^!-\uffff]/g, ""));
}

/**
 * @param {Element} element
 * @param {string} attribute
 * @param {string} address Empty for none.
 */
function writeAddress(element, attribute, address) {
  if (address === "") element.removeAttribute(attribute);
  else if (element.getAttribute(attribute) !== address) element.setAttribute(attribute, address);
}
