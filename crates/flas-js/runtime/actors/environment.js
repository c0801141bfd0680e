// What the actors need from whatever hosts them: a page, a test or, one day, a server.

import { failureReport } from "../core/failure.js";

/** @import { Failure } from "../core/failure.js" */
/** @import { Actor } from "./actor.js" */

/**
 * @typedef {object} Environment
 * @property {(line: string) => void} log
 * @property {(failure: Failure) => void} reject Is told of each batch that was not applied.
 * @property {(job: () => void) => void} later Runs a job, and its messages, once the user has had a turn.
 * @property {(changed: Set<Actor | null>) => void} redraw Null stands for every card.
 */

/** A host replaces the entries that it has its own way of doing. @type {Environment} */
export const environment = {
  log: (line) => console.log(line),
  reject: (failure) => console.error(failureReport(failure)),
  later: (job) => setTimeout(job),
  redraw() {},
};
