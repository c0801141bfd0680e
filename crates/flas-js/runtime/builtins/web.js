// Addresses, links and images, as values.

import { defineShape, defineStruct } from "../core/shape.js";
import { requireSet } from "../core/unset.js";

export class Uri {
  /** @param {string} text */
  constructor(text) {
    this.$text = text;
  }
}
defineShape(Uri, "Uri", "value", ["$text"], "parseUri");

/** @param {string} text */
export function parseUri(text) {
  return new Uri(`${text}`);
}

export class Link {
  /**
   * @param {unknown} uri
   * @param {unknown} label
   */
  constructor(uri, label) {
    this.uri = uri;
    this.label = label;
    this.$settled = false;
  }
}
defineStruct(Link, "Link", ["uri", "label"]);

/** Content that a service keeps, known here by the address that it can be fetched from. */
export class ContentObject {
  /** @param {string} address */
  constructor(address) {
    this.address = address;
  }
}
defineShape(ContentObject, "ContentObject", "value", ["address"]);

export class ImageValue {
  /** @param {string} address */
  constructor(address) {
    this.address = address;
  }
}
defineShape(ImageValue, "Image", "value", ["address"], "Image.asset");

/** @param {string} path */
export function Image$asset(path) {
  return new ImageValue(`${path}`);
}

/** @param {Uri} uri */
export function Image$uri(uri) {
  return new ImageValue(`${uri.$text}`);
}

/** @param {ContentObject} content */
export function Image$from(content) {
  return new ImageValue(requireSet(content).address);
}
