// The function with which a page starts a package's application.

import { startApplication } from "../app/start.js";
import { providersFor } from "./contracts.js";

/** @import { Application } from "../app/application.js" */
/** @import { Options, Surface } from "./mount.js" */

/** @param {Surface & { application: Application }} surface */
export function applicationStarter({ contracts = [], application }) {
  /** @param {Options} [options] */
  return (options) => {
    const router = startApplication(application, providersFor(contracts, options?.services));
    return {
      navigate: (/** @type {string} */ address) => router.navigate(`${address}`, true),
      login: () => router.login(),
    };
  };
}
