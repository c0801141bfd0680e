// Mocks, and the steps that say what they should be sent.

import { equalBy } from "../core/equal.js";
import { nil } from "../core/list.js";
import { settle } from "../core/settle.js";
import { defineShape } from "../core/shape.js";
import { describeValue } from "../core/show.js";
import { attempt, force } from "../core/thunk.js";
import { Subscription } from "../actors/subscription.js";
import { Verdict, failStep } from "./test.js";

/** @import { Call, Receiver } from "../actors/call.js" */
/** @import { Test } from "./test.js" */

/**
 * @typedef {object} Expectation
 * @property {Mock} mock
 * @property {string} method
 * @property {unknown[]} values
 * @property {StandIn} standIn
 * @property {number} line
 * @property {boolean} met
 */

class Mock {
  /**
   * @param {Test} test
   * @param {string} contract
   * @param {string} name
   */
  constructor(test, contract, name) {
    this.$test = test;
    this.$contracts = [contract];
    this.$name = name;
  }

  /** @param {Call} call */
  $receive({ method, values, handler }) {
    const open = this.$test.expectations.filter(
      (candidate) => !candidate.met && candidate.mock === this && candidate.method === method,
    );
    const expectation = open.find((candidate) => equalBy(attempt, candidate.values, values));
    if (expectation) {
      expectation.met = true;
      expectation.standIn.$wrapped = handler;
    } else if (method !== "success") {
      const actual = this.describeCall(method, values);
      const details = open[0] && { expected: this.describeCall(method, open[0].values), actual };
      this.$test.note(new Verdict("fail", `the call ${actual} was not expected`, details));
    }
    return nil;
  }

  /**
   * @param {string} method
   * @param {unknown[]} values
   */
  describeCall(method, values) {
    return [`${this.$name}.${method}`, ...values.map(describeValue)].join(" ");
  }
}
defineShape(Mock, "Mock", "service");

/** The handler of a call that is expected. A test may name it before the call has been made. */
export class StandIn {
  /** @type {Receiver | null} */
  $wrapped = null;
  /** The line of the step that expects it to be cancelled, if one does. */
  cancelLine = 0;

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }

  get $contracts() {
    return this.$wrapped?.$contracts;
  }

  get cancelled() {
    return this.$wrapped instanceof Subscription && this.$wrapped.$scope.lifetime.ended;
  }

  /** @param {Call} call */
  $receive(call) {
    const handler = this.$wrapped ?? failStep(`the call that gives ${this.name} has not been made`);
    return handler.$receive(call);
  }
}
defineShape(StandIn, "Handler", "closure");

/**
 * @param {Test} test
 * @param {string} contract
 * @param {string} name
 */
export function dataMock(test, contract, name) {
  const mock = new Mock(test, contract, name);
  test.$actor.providers.push(mock);
  return mock;
}

/**
 * @param {Test} test
 * @param {unknown} target
 * @param {string} method
 * @param {unknown[]} given
 * @param {string | null} name
 */
export function expectStep(test, target, method, given, name) {
  const mock = force(target);
  if (!(mock instanceof Mock)) failStep("only a mock can expect a call");
  const standIn = new StandIn(name ?? "the handler");
  const values = given.map((value) => settle(value));
  test.expectations.push({ mock, method, values, standIn, line: test.line, met: false });
  if (name !== null) test.standIns.push(standIn);
  test.finishStep();
  return standIn;
}

/**
 * @param {Test} test
 * @param {unknown} handler
 */
export function expectCancelStep(test, handler) {
  const standIn = force(handler);
  if (!(standIn instanceof StandIn)) {
    failStep("only a handler that 'expect' captured can be cancelled");
  }
  standIn.cancelLine = test.line;
}

/**
 * Fails a test that has ended with something still expected.
 * @param {Test} test
 */
export function checkExpectations(test) {
  for (const { mock, method, values, line, met } of test.expectations) {
    if (!met) failStep(`the call ${mock.describeCall(method, values)} was never made`, { line });
  }
  for (const { name, cancelLine, cancelled } of test.standIns) {
    if (cancelLine && !cancelled) failStep(`${name} was never cancelled`, { line: cancelLine });
  }
}
