// `Calendar`: moments as the dates and times of one time zone.

import { fail, quote } from "../core/failure.js";
import { nil } from "../core/list.js";
import { defineShape } from "../core/shape.js";
import { markChanged } from "../actors/queue.js";
import { Instant, startOfDay, unixdate } from "./time.js";
import { zoneOffset } from "./zones.js";

/** @import { Call } from "../actors/call.js" */

const DAY = 86_400_000;
/** The start of the year 0, and the end of the year 9999. */
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;
const CLOCK = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+)(?:(Z)|([+-])(\d\d(?::?\d\d){0,2}))?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/i;

export class Calendar {
  zone = "UTC";

  /** @param {Call} call */
  $receive(call) {
    if (call.method === "timezone") {
      const zone = `${call.argumentsFor(1)[0]}`;
      offsetAt(zone, 0);
      this.zone = zone;
      markChanged(null);
    }
    return nil;
  }
}
defineShape(Calendar, "Calendar", "object");

export function Calendar$gregorian() {
  return new Calendar();
}

/**
 * @param {Calendar} calendar
 * @param {Instant} instant
 */
export function Calendar$isoDateTime(calendar, instant) {
  const time = Math.round(unixdate(instant) * 1000);
  if (!(time >= EARLIEST && time <= LATEST)) fail("the moment is outside the years 0 to 9999");
  const offset = offsetAt(calendar.zone, time);
  return new Date(time + offset).toISOString().replace(/(\.000)?Z$/, offsetText(offset));
}

/**
 * @param {Calendar} calendar
 * @param {string} text
 */
export function Calendar$parseIsoDateTime(calendar, text) {
  const separated = `${text}`.replace(COMPACT, "$1-$2-$3T$4:$5:$6");
  const [, day, clock, utc, sign, offset] = DATE_TIME.exec(separated) ?? [];
  if (!CLOCK.test(clock)) fail(`${quote(`${text}`)} is not a date and time`);
  const local = startOfDay(day) + clockTime(clock.split(":"));
  if (!utc && !sign) return fromLocal(calendar.zone, local);
  const size = clockTime(offset?.match(/\d\d/g) ?? []);
  return new Instant((sign === "-" ? local + size : local - size) / 1000);
}

/**
 * @param {Calendar} calendar
 * @param {string} text
 */
export function Calendar$parseIsoDate(calendar, text) {
  return fromLocal(calendar.zone, startOfDay(`${text}`));
}

/** @param {string[]} parts Hours, minutes and seconds. */
function clockTime([hours = "0", minutes = "0", rest = "0"]) {
  return Math.round((+hours * 3600 + +minutes * 60 + +rest) * 1000);
}

/** @param {number} offset */
function offsetText(offset) {
  if (offset === 0) return "Z";
  const clock = new Date(Math.abs(offset)).toISOString().slice(11, 19).replace(/:00$/, "");
  return (offset < 0 ? "-" : "+") + clock;
}

/**
 * The moment at which a zone's clocks show a time. If they show it twice, it is the first; if they
 * skip it, it is as far past the change as the time is.
 * @param {string} zone
 * @param {number} local
 */
function fromLocal(zone, local) {
  const before = offsetAt(zone, local - DAY);
  const after = offsetAt(zone, local + DAY);
  const offset = [before, after].find((guess) => offsetAt(zone, local - guess) === guess);
  return new Instant((local - (offset ?? before)) / 1000);
}

/**
 * @param {string} zone
 * @param {number} time
 */
function offsetAt(zone, time) {
  return zoneOffset(zone, time) ?? fail(`there is no time zone ${quote(zone)}`);
}
