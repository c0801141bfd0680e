// The functions of numbers that FLAS cannot write for itself. `Math` makes an unset number fail.

/** @param {number} number */
export function floor(number) {
  // Adding zero turns -0 into 0.
  return Math.floor(number) + 0;
}

/**
 * @param {number} base
 * @param {number} exponent
 */
export function power(base, exponent) {
  return base ** exponent;
}

/** @param {number} number */
export function sqrt(number) {
  return Math.sqrt(number);
}

/** @param {number} exponent */
export function exp(exponent) {
  return Math.exp(exponent);
}

/** @param {number} number */
export function ln(number) {
  return Math.log(number);
}

/** @param {number} angle */
export function sin(angle) {
  return Math.sin(angle);
}

/** @param {number} angle */
export function cos(angle) {
  return Math.cos(angle);
}

/**
 * @param {number} y
 * @param {number} x
 */
export function atan2(y, x) {
  return Math.atan2(y, x);
}
