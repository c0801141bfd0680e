// Moments, durations and days.

import { fail, quote } from "../core/failure.js";
import { defineShape } from "../core/shape.js";
import { requireSet } from "../core/unset.js";

export class Instant {
  /** @param {number} count Seconds since the start of 1970 in UTC. */
  constructor(count) {
    this.seconds = count;
  }
}
defineShape(Instant, "Instant", "value", ["seconds"], "fromunixdate");

export class Interval {
  /** @param {number} count */
  constructor(count) {
    this.milliseconds = count;
  }
}
defineShape(Interval, "Interval", "value", ["milliseconds"], "milliseconds");

export class DateValue {
  /** @param {string} text As `2024-02-29`, so that the order of texts is that of days. */
  constructor(text) {
    this.text = text;
  }
}
defineShape(DateValue, "Date", "value", ["text"], "parseIsoDate");

/** @param {number} count */
export function seconds(count) {
  return new Interval(count * 1000);
}

/** @param {number} count */
export function milliseconds(count) {
  return new Interval(+count);
}

/** @param {number} count */
export function fromunixdate(count) {
  return new Instant(+count);
}

/** @param {Instant} instant */
export function unixdate(instant) {
  return requireSet(instant).seconds;
}

/** @param {string} text */
export function parseIsoDate(text) {
  startOfDay(`${text}`);
  return new DateValue(text);
}

/** @param {DateValue} date */
export function isoDate(date) {
  return requireSet(date).text;
}

/** @param {DateValue} date */
export function getYear(date) {
  return Number(isoDate(date).slice(0, 4));
}

/**
 * @param {DateValue} first
 * @param {DateValue} second
 */
export function dateIsAfter(first, second) {
  return isoDate(first) > isoDate(second);
}

/**
 * The milliseconds from 1970 to the start of a day in UTC. Fails if there is no such day.
 * @param {string} text
 */
export function startOfDay(text) {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(`${text}T00:00:00Z`) : Number.NaN;
  // Engines differ on whether the 30th of February is an error or a day in March.
  const exists = !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
  return exists ? time : fail(`${quote(text)} is not a date`);
}
