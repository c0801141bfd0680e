// Checked casts.

import { applyMany, partial } from "./apply.js";
import { Failure, fail } from "./failure.js";
import { drive } from "./heap.js";
import { Cons } from "./list.js";
import { fieldsOf } from "./shape.js";
import { attempt, force, lazy } from "./thunk.js";
import { isType, typeName } from "./types.js";
import { isUnset } from "./unset.js";

/** @import { Hash } from "./hash.js" */
/** @import { Steps } from "./thunk.js" */
/** @import { TypeTest } from "./types.js" */

/**
 * @param {TypeTest} test
 * @param {unknown} value
 * @param {string} [at]
 * @returns {unknown}
 */
export function cast(test, value, at) {
  const evaluated = force(value);
  const member = memberFor(test, evaluated, at);
  return member?.fields ? drive(checkFields(member, evaluated, at)) : guard(member, evaluated, at);
}

/** @type {(test: TypeTest, value: unknown, at?: string) => Steps} */
cast.steps = function* (test, value, at) {
  const evaluated = yield value;
  const member = memberFor(test, evaluated, at);
  return member?.fields ? yield* checkFields(member, evaluated, at) : guard(member, evaluated, at);
};

/**
 * The test, or the member of a union, that accepts a value's outside. An unset value needs none.
 * @param {TypeTest} test
 * @param {unknown} value
 * @param {string | undefined} at
 * @returns {TypeTest | null}
 */
function memberFor(test, value, at) {
  if (isUnset(value)) return null;
  if (!isType(test, value)) fail(`cannot cast ${typeName(value)} to ${test.name}`, at);
  const member = test.union?.find((candidate) => isType(candidate, value));
  return member ? memberFor(member, value, at) : test;
}

/**
 * A list, a tuple or a function whose items or results are checked when they are needed.
 * @param {TypeTest | null} test
 * @param {unknown} value
 * @param {string | undefined} at
 */
function guard(test, value, at) {
  if (test?.tuple && Array.isArray(value)) {
    return test.tuple.map((itemTest, index) => lazy(cast, itemTest, value[index], at));
  }
  if (test?.result) return partial(guardCall, [test.result, value, at]);
  if (!test?.list || test.list.is === "any") return value;
  return guardCells(test.list, value, at, new WeakMap());
}

/**
 * @param {TypeTest} resultTest
 * @param {unknown} callee
 * @param {string | undefined} at
 * @param {unknown} argument
 */
function guardCall(resultTest, callee, at, argument) {
  return cast(resultTest, applyMany(callee, [argument]), at);
}

/** @type {(...values: Parameters<typeof guardCall>) => Steps} */
guardCall.steps = (resultTest, callee, at, argument) =>
  cast.steps(resultTest, lazy(applyMany, callee, [argument]), at);

/**
 * @param {TypeTest} itemTest
 * @param {unknown} cells
 * @param {string | undefined} at
 * @param {WeakMap<Cons, Cons>} guarded Keeps a cyclic list cyclic.
 * @returns {unknown}
 */
function guardCells(itemTest, cells, at, guarded) {
  const cell = force(cells);
  if (!(cell instanceof Cons)) return cell;
  const copy =
    guarded.get(cell) ??
    new Cons(
      lazy(cast, itemTest, cell.head, at),
      lazy(guardCells, itemTest, cell.tail, at, guarded),
    );
  guarded.set(cell, copy);
  return copy;
}

/** @type {(...values: Parameters<typeof guardCells>) => Steps} */
guardCells.steps = function* (itemTest, cells, at, guarded) {
  return guardCells(itemTest, yield cells, at, guarded);
};

/**
 * Checks the fields of a struct now, in full: a guarded copy would not be the same struct.
 * @param {TypeTest} rootTest
 * @param {unknown} root
 * @param {string | undefined} at
 * @returns {Steps}
 */
function* checkFields(rootTest, root, at) {
  /** @type {[TypeTest, unknown][]} */
  const pending = [[rootTest, root]];
  /** @type {Map<TypeTest, Set<unknown>>} */
  const checked = new Map();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next[0].is === "any") continue;
    const value = yield lazy(attempt, next[1]);
    const test = value instanceof Failure ? null : memberFor(next[0], value, at);
    if (test === null || typeof value !== "object" || checked.get(test)?.has(value)) continue;
    checked.set(test, (checked.get(test) ?? new Set()).add(value));
    pending.push(...partTests(test, value));
  }
  return root;
}

/**
 * @param {TypeTest} test
 * @param {unknown} value
 * @returns {[TypeTest, unknown][]}
 */
function partTests(test, value) {
  if (test.list && value instanceof Cons) {
    const tailTest = test.nonEmpty ? { name: test.name, list: test.list } : test;
    return [
      [tailTest, value.tail],
      [test.list, value.head],
    ];
  }
  const parts = Object.entries(test.tuple ?? test.fields ?? {});
  return parts.map(([key, partTest]) => [partTest, fieldsOf(value)[key]]);
}

/**
 * Sets the fields of a new struct from a hash.
 * @param {unknown} struct
 * @param {Hash} source
 * @param {Record<string, TypeTest>} tests
 */
export function override(struct, source, tests) {
  if (isUnset(source)) return struct;
  for (const [key, position] of source.positions) {
    if (!Object.hasOwn(tests, key)) fail(`cannot override member: ${key}`);
    fieldsOf(struct)[key] = lazy(cast, tests[key], source.values[position]);
  }
  return struct;
}
