// The offsets of time zones, from `Intl` or, where there is none, from the host.

/** Abbreviations such as `IST` are known to `Intl` but not to the tz database; these are in both. */
const SHORT_NAMES = /^(UTC|UCT|GMT|[CEMW]ET|[EMH]ST|PRC|RO[CK])$/i;

const formats = /** @type {Map<string, Intl.DateTimeFormat>} */ (new Map());

/**
 * How far a zone's clocks are ahead of UTC at a moment.
 * @param {string} zone
 * @param {number} time Milliseconds since 1970.
 * @returns {number | undefined} Milliseconds, or nothing if there is no such zone.
 */
export function zoneOffset(zone, time) {
  if (zone === "UTC") return 0;
  if (!/^[a-z]/i.test(zone) || (zone.length === 3 && !SHORT_NAMES.test(zone))) return undefined;
  const host = /** @type {{ flasZoneOffset?: typeof zoneOffset }} */ (globalThis).flasZoneOffset;
  return (host ?? offsetFromIntl)(zone, time);
}

/**
 * @param {string} zone
 * @param {number} time
 */
function offsetFromIntl(zone, time) {
  const text = formatFor(zone)?.format(time);
  if (text === undefined) return undefined;
  const [, sign, hours = 0, minutes = 0, rest = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
  return (sign === "-" ? -1000 : 1000) * (+hours * 3600 + +minutes * 60 + +rest);
}

/** @param {string} timeZone */
function formatFor(timeZone) {
  if (!formats.has(timeZone)) {
    try {
      formats.set(
        timeZone,
        new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }),
      );
    } catch {
      return undefined;
    }
  }
  return formats.get(timeZone);
}
