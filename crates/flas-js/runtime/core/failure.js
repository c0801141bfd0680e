// FLAS's `Error`. It is thrown, so that code which meets none pays nothing to look for one.

/** Not a subclass of `Error`, whose constructor would capture the stack. */
export class Failure {
  /**
   * @param {string} message
   * @param {string} [at] A place in the source, such as `demo/a.fl:3`.
   */
  constructor(message, at) {
    this.message = message;
    this.at = at;
  }
}

/**
 * @param {unknown} message A String, which may be unset.
 * @param {string} [at]
 * @returns {never}
 */
export function fail(message, at) {
  throw new Failure(`${message}`, at);
}

/**
 * What a `catch` caught, if it is the program's. Anything else, such as a lack of memory, goes on.
 * @param {unknown} thrown
 */
export function caught(thrown) {
  if (thrown instanceof Failure) return thrown;
  throw thrown;
}

/**
 * A String as a FLAS literal.
 * @param {string} text
 */
export function quote(text) {
  return `"${text.replaceAll('"', '""')}"`;
}

/**
 * A failure as one would type it.
 * @param {Failure} failure
 */
export function failureText(failure) {
  return `Error ${quote(failure.message)}`;
}

/**
 * A failure as a line of the log.
 * @param {Failure} failure
 */
export function failureReport(failure) {
  return failure.at ? `${failure.at}: ${failure.message}` : failure.message;
}
