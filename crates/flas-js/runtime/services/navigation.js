// The container's `Navigation`.

import { requireSet } from "../core/unset.js";
import { environment } from "../actors/environment.js";
import { runsScript } from "../view/addresses.js";

/** @import { Actor } from "../actors/actor.js" */
/** @import { Call } from "../actors/call.js" */
/** @import { Router } from "../app/router.js" */
/** @import { Uri } from "../builtins/web.js" */

/** What the page does where no router can. A test replaces it with its own. */
export const pageHistory = {
  /** @type {(distance: number, router: Router | undefined) => void} */
  go: (distance) => history.go(distance),
  /** @type {(address: string, replaces: boolean) => void} */
  leave: (address, replaces) => (replaces ? location.replace(address) : location.assign(address)),
};

/**
 * @param {Call} call
 * @param {Actor} user
 */
export function Navigation$serve({ method, values }, user) {
  const address = values.length > 0 ? /** @type {Uri} */ (requireSet(values[0])).$text : null;
  const router = routerAround(user);
  // A navigation runs the queue itself, so it cannot start from within it.
  environment.later(() => {
    if (address === null) {
      pageHistory.go(method === "back" ? -1 : 1, router);
    } else if (router?.owns(address)) {
      router.navigate(address, method === "redirect");
    } else if (runsScript(address)) {
      environment.log(`${address} would run a script, so it is ignored`);
    } else {
      pageHistory.leave(address, method === "replace");
    }
  });
}

/** @param {Actor} user */
function routerAround(user) {
  let actor = user;
  while (!actor.router && actor.parent) actor = actor.parent;
  return actor.router;
}
