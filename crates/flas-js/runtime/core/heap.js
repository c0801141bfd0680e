// Evaluation on a stack in the heap, for when the JavaScript stack is nearly full.

import { Thunk, become, force, needsItself, rethrow, standFor } from "./thunk.js";

/** @import { Code, Steps } from "./thunk.js" */

/**
 * Evaluates a value by running twins.
 * @param {unknown} root
 * @returns {unknown}
 */
export function onHeap(root) {
  /** The thunks in progress, innermost last. @type {Thunk[]} */
  const thunks = [];
  /** The twin of each, or null once it has only its result left to evaluate. */
  const twins = /** @type {(Steps | null)[]} */ ([]);
  let value = root;
  let failed = false;
  for (;;) {
    const top = thunks.length - 1;
    try {
      if (!failed && value instanceof Thunk) {
        value = value.code === null ? value.a : start(value, value.code, thunks, twins);
      } else if (top < 0) {
        break;
      } else if (twins[top] === null) {
        become(thunks[top], failed ? rethrow : null, value);
        thunks.pop();
        twins.pop();
      } else {
        const result = failed ? twins[top].throw(value) : twins[top].next(value);
        if (result.done) twins[top] = null;
        value = result.value;
        failed = false;
      }
    } catch (thrown) {
      twins[twins.length - 1] = null;
      value = thrown;
      failed = true;
    }
  }
  if (failed) throw value;
  return value;
}

/**
 * Gives a thunk a frame. A tail call takes over its caller's frame, and stands for the caller's
 * thunk from then on, so that a loop keeps neither its frames nor its thunks.
 * @param {Thunk} thunk
 * @param {Code} code
 * @param {Thunk[]} thunks
 * @param {(Steps | null)[]} twins
 * @returns {unknown} The result of code that needs no twin.
 */
function start(thunk, code, thunks, twins) {
  const { a, b, c, d } = thunk;
  const top = thunks.length - 1;
  if (code === needsItself || code === rethrow || top < 0 || twins[top] !== null) {
    become(thunk, needsItself, undefined);
    thunks.push(thunk);
    twins.push(null);
  } else {
    become(thunk, standFor, thunks[top]);
  }
  if (code.steps === undefined) return code(a, b, c, d);
  if (code.eager !== undefined) {
    // It is far cheaper than a generator.
    const result = code.eager(a, b, c, d);
    if (!(result instanceof Thunk)) return result;
  }
  twins[twins.length - 1] = code.steps(a, b, c, d);
  return undefined;
}

/**
 * The twin of any function that evaluates all its arguments, and nothing else.
 * @this {Code}
 * @param {unknown[]} values
 * @returns {Steps}
 */
export function* strictSteps(...values) {
  for (let index = 0; index < values.length; index++) {
    if (values[index] instanceof Thunk) values[index] = yield values[index];
  }
  // oxlint-disable-next-line no-this-in-exported-function -- It is only called as `code.steps`.
  return this(...values);
}

/**
 * Runs a twin on the JavaScript stack, for code that is written only as a twin.
 * @template T
 * @param {Steps<T>} steps
 * @param {(value: unknown) => unknown} [evaluate]
 */
export function drive(steps, evaluate = force) {
  let result = steps.next();
  while (!result.done) result = steps.next(evaluate(result.value));
  return result.value;
}
