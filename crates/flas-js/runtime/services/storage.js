// The container's `Storage`. `docs/services.md` gives the format of what it keeps.

import { caught, fail, failureReport } from "../core/failure.js";
import { describeValue } from "../core/show.js";
import { settle } from "../core/settle.js";
import { defineStruct } from "../core/shape.js";
import { currentDepth, restoreDepth } from "../core/thunk.js";
import { requireSet } from "../core/unset.js";
import { noHandler } from "../actors/call.js";
import { environment } from "../actors/environment.js";
import { reply } from "../actors/services.js";
import { readJson } from "../builtins/json.js";
import { fromParsedJson } from "../builtins/json-read.js";
import { toTaggedJson } from "../builtins/json-write.js";

/** @import { Type } from "../core/types.js" */
/** @import { Call } from "../actors/call.js" */
/** @import { Entry } from "../builtins/json-read.js" */

/** @typedef {Pick<Storage, "getItem" | "setItem" | "removeItem">} Store */

/** @typedef {[method: string, ...values: unknown[]]} Answer */

const KEY_PREFIX = "flas:";
const FORMAT_VERSION = 1;

/** A test replaces both with its own. */
export const disk = {
  /** @type {() => Store} */
  open: () => localStorage,
  /** The type that each key was last loaded as. @type {Map<string, Entry[]>} */
  schemas: new Map(),
};

export class StorageFull {
  /** @type {StorageFull} */
  static $only;
  $settled = true;
}
defineStruct(StorageFull, "StorageFull", []);

class Explained {
  /** @param {unknown} message */
  constructor(message) {
    this.message = message;
    this.$settled = false;
  }
}

export class StorageDamaged extends Explained {}
defineStruct(StorageDamaged, "StorageDamaged", ["message"]);

export class StorageRefused extends Explained {}
defineStruct(StorageRefused, "StorageRefused", ["message"]);

/** @param {Call} call */
export function Storage$serve(call) {
  const [method, ...values] = carryOut(call);
  if (method === "failed" && call.handler === noHandler) {
    environment.log(
      `Storage.${call.method} "${call.values[0]}" failed: ${describeValue(values[0])}`,
    );
  }
  reply(call, method, values);
}

/**
 * @param {Call} call
 * @returns {Answer}
 */
function carryOut({ method, values }) {
  const key = KEY_PREFIX + requireSet(values[0]);
  try {
    const store = disk.open();
    if (method === "load") return load(store, key, /** @type {Type} */ (requireSet(values[1])));
    if (method === "save") return save(store, key, values[1]);
    store.removeItem(key);
    return ["saved"];
  } catch (thrown) {
    // What the browser throws, as against a failure of the program.
    if (!(thrown instanceof Error)) throw thrown;
    const isFull = thrown.name === "QuotaExceededError";
    return ["failed", isFull ? StorageFull.$only : new StorageRefused(thrown.message)];
  }
}

/**
 * @param {Store} store
 * @param {string} key
 * @param {Type} type
 * @returns {Answer}
 */
function load(store, key, type) {
  disk.schemas.set(key, type.$schema ?? fail("load needs a type by its name, such as `type Book`"));
  const text = store.getItem(key);
  if (text === null) return ["missing"];
  return orFailed(StorageDamaged, () => ["loaded", settle(decode(key, text))]);
}

/**
 * @param {Store} store
 * @param {string} key
 * @param {unknown} value
 * @returns {Answer}
 */
function save(store, key, value) {
  // It is read again each time, since another tab, or another version of the program, may write too.
  const present = store.getItem(key);
  const damage = present !== null && orFailed(StorageDamaged, () => ["read", decode(key, present)]);
  if (damage && damage[0] === "failed") return damage;
  return orFailed(StorageRefused, () => {
    const text = `{"version":${FORMAT_VERSION},"value":${toTaggedJson(requireSet(value))}}`;
    // What could not be loaded again must not take the place of what can.
    decode(key, text);
    store.setItem(key, text);
    return ["saved"];
  });
}

/**
 * Checks the wrapping of a stored text, and its value too if the key's type is known.
 * @param {string} key
 * @param {string} text
 */
function decode(key, text) {
  const { version, value } = Object(readJson(text));
  if (version === undefined || value === undefined) fail("it is not in the format of Storage");
  if (version !== FORMAT_VERSION) {
    fail(`its format, version ${JSON.stringify(version)}, is not known`);
  }
  const schema = disk.schemas.get(key);
  return schema && fromParsedJson(schema, value);
}

/**
 * @param {typeof StorageDamaged} Class
 * @param {() => Answer} work
 * @returns {Answer}
 */
function orFailed(Class, work) {
  const level = currentDepth();
  try {
    return work();
  } catch (thrown) {
    restoreDepth(level);
    return ["failed", new Class(failureReport(caught(thrown)))];
  }
}
