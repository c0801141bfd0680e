// A test in progress: its world, and how its steps end it.

import { failureReport } from "../core/failure.js";
import { environment } from "../actors/environment.js";
import { flush } from "../actors/queue.js";
import { createContainer } from "../actors/services.js";

/** @import { Router } from "../app/router.js" */
/** @import { View } from "../view/view.js" */
/** @import { TestHistory } from "./applications.js" */
/** @import { Expectation, StandIn } from "./mocks.js" */
/** @import { Resource } from "./servers.js" */

/**
 * What a test tells its host as it goes, so that one which never ends can still be placed.
 * @typedef {{ type: "step", line: number } | { type: "stage", index: number }
 *   | { type: "log", text: string } | { type: "end", status: "pass" } | ({ type: "end" } & Verdict)} TestEvent
 */

/** A step can set off callbacks from a `Repeater` for ever. The rest wait for the next step. */
const REPEATS_PER_STEP = 1000;
const LOG_LIMIT = 1000;

/** Thrown by a step to end its test. */
export class Verdict {
  /**
   * @param {"fail" | "skipped"} status
   * @param {string} message
   * @param {{ expected?: string, actual?: string, line?: number }} [details]
   */
  constructor(status, message, details = {}) {
    this.status = status;
    this.message = message;
    this.expected = details.expected;
    this.actual = details.actual;
    this.line = details.line;
  }
}

export class Test {
  /** The container, so that a test can be the creator of actors and objects. */
  $actor = createContainer();
  root = document.createElement("div");
  line = 0;
  /** The first thing that went wrong while messages ran. @type {Verdict | null} */
  problem = null;
  /** @type {Expectation[]} */
  expectations = [];
  /** @type {StandIn[]} */
  standIns = [];
  /** The frame of each `data` card and each rendered object. @type {Map<unknown, View>} */
  frames = new Map();
  /** Each application, by the element that it is shown in. @type {Map<Node, Router>} */
  routers = new Map();
  /** @type {Map<Router, TestHistory>} */
  histories = new Map();
  /** All that its servers have. @type {Resource[]} */
  resources = [];
  /** @type {(() => void)[]} */
  postponed = [];
  linesLogged = 0;

  /** @param {(event: TestEvent) => void} emit */
  constructor(emit) {
    this.emit = emit;
    environment.log = (text) => this.log(text);
    environment.later = (job) => this.postponed.push(job);
    environment.reject = (failure) => this.note(new Verdict("fail", failureReport(failure)));
  }

  /** @param {string} text */
  log(text) {
    const count = ++this.linesLogged;
    if (count > LOG_LIMIT + 1) return;
    this.emit({ type: "log", text: count > LOG_LIMIT ? "(the rest is left out)" : text });
  }

  /**
   * Fails the step once its messages have run. To throw from among them would lose the rest.
   * @param {Verdict} problem
   */
  note(problem) {
    this.problem ??= problem;
  }

  /** Runs all that a step has set off, and fails it if any of that went wrong. */
  finishStep() {
    flush();
    for (let count = 0; count < REPEATS_PER_STEP && this.postponed.length > 0; count++) {
      this.postponed.shift()?.();
    }
    if (this.problem !== null) throw this.problem;
    const cancelled = this.standIns.find((standIn) => standIn.cancelled && !standIn.cancelLine);
    if (cancelled) failStep(`cancelled ${cancelled.name} but it was not expected`);
  }
}

/**
 * @param {string} message
 * @param {ConstructorParameters<typeof Verdict>[2]} [details]
 * @returns {never}
 */
export function failStep(message, details) {
  throw new Verdict("fail", message, details);
}

/**
 * @param {Test} test
 * @param {number} line
 */
export function beginStep(test, line) {
  test.line = line;
  test.emit({ type: "step", line });
}

/**
 * @param {Test} test
 * @param {number} index
 */
export function beginStage(test, index) {
  test.emit({ type: "stage", index });
}
