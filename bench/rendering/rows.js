// The data of the tables that are written in JavaScript.

/** @typedef {{ number: number, label: string }} Row */

const ADJECTIVES = ["quiet", "bright", "heavy", "narrow", "plain", "swift", "odd"];
const COLOURS = ["red", "amber", "green", "blue", "violet"];
const NOUNS = ["kettle", "ladder", "pencil"];

let next = 1;

/**
 * @param {number} count
 * @returns {Row[]}
 */
export function makeRows(count) {
  return Array.from({ length: count }, () => {
    const number = next++;
    const label = `${ADJECTIVES[number % 7]} ${COLOURS[number % 5]} ${NOUNS[number % 3]}`;
    return { number, label };
  });
}

/**
 * @template T
 * @param {T[]} rows
 */
export function swapped(rows) {
  return rows.with(1, rows[998]).with(998, rows[1]);
}
