// The structs that `Ajax` takes and gives.

import { hash } from "../core/hash.js";
import { defineStruct } from "../core/shape.js";
import { Interval } from "../builtins/time.js";

const DEFAULT_TIMEOUT = 30_000;

export class AjaxRequest {
  /** @type {unknown} */
  headers = hash([]);
  /** @type {unknown} */
  body = "";
  /** @type {unknown} */
  timeout = new Interval(DEFAULT_TIMEOUT);
  $settled = false;

  /**
   * @param {unknown} method
   * @param {unknown} uri
   */
  constructor(method, uri) {
    this.method = method;
    this.uri = uri;
  }
}
defineStruct(AjaxRequest, "AjaxRequest", ["method", "uri", "headers", "body", "timeout"]);

export class AjaxMessage {
  /**
   * @param {unknown} status
   * @param {unknown} headers
   * @param {unknown} body
   */
  constructor(status, headers, body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
    this.$settled = false;
  }
}
defineStruct(AjaxMessage, "AjaxMessage", ["status", "headers", "body"]);

export class BadStatus {
  /** @param {unknown} response */
  constructor(response) {
    this.response = response;
    this.$settled = false;
  }
}
defineStruct(BadStatus, "BadStatus", ["response"]);

export class NetworkFailure {
  /** @param {unknown} message */
  constructor(message) {
    this.message = message;
    this.$settled = false;
  }
}
defineStruct(NetworkFailure, "NetworkFailure", ["message"]);

export class TimedOut {
  /** @type {TimedOut} */
  static $only;
  $settled = true;
}
defineStruct(TimedOut, "TimedOut", []);
