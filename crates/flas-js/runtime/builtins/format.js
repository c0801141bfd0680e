// `formatShow`: numbers to a pattern, in the manner of `printf` or of a spreadsheet.

import { fail, quote } from "../core/failure.js";

const CONVERSION = /%%|%([-+ 0,]*)(\d{0,3})(?:\.(\d{1,2}))?([dfexXs])/g;
const PICTURE = /([#0,]*[#0])(?:\.([#0]{1,100}))?|\.([#0]{1,100})/;

/**
 * @param {string} pattern
 * @param {number} number
 */
export function formatShow(pattern, number) {
  const text = `${pattern}`;
  const value = +number;
  if (text.match(CONVERSION)?.some((conversion) => conversion !== "%%")) {
    return text.replace(CONVERSION, (all, flags, width, precision, kind) =>
      all === "%%" ? "%" : convert(value, flags, +width, precision, kind),
    );
  }
  const picture = PICTURE.exec(text) ?? fail(`${quote(text)} is not a number pattern`);
  const before = text.slice(0, picture.index);
  const after = text.slice(picture.index + picture[0].length);
  const size = Math.abs((before + after).includes("%") ? value * 100 : value);
  const digits = fillPicture(size, picture[1] ?? "", picture[2] ?? picture[3] ?? "");
  return (isBelowZero(value, digits) ? "-" : "") + before + digits + after;
}

/**
 * @param {number} value
 * @param {string} flags
 * @param {number} width
 * @param {string | undefined} precision
 * @param {string} kind
 */
function convert(value, flags, width, precision, kind) {
  const plain = convertDigits(Math.abs(value), +(precision ?? 6), kind);
  const digits = flags.includes(",") ? plain.replace(/^\d+/, (whole) => group(whole, 3)) : plain;
  const sign = isBelowZero(value, digits) ? "-" : (/[+ ]/.exec(flags)?.[0] ?? "");
  if (flags.includes("-")) return (sign + digits).padEnd(width);
  if (flags.includes("0")) return sign + digits.padStart(width - sign.length, "0");
  return (sign + digits).padStart(width);
}

/**
 * @param {number} size Not negative.
 * @param {number} precision
 * @param {string} kind
 */
function convertDigits(size, precision, kind) {
  if (kind === "s" || !Number.isFinite(size)) return `${size}`;
  if (kind === "f") return size.toFixed(precision);
  if (kind === "e") return size.toExponential(precision).replace(/(?<=e[+-])\d$/, "0$&");
  const whole = BigInt(Math.round(size)).toString(kind === "d" ? 10 : 16);
  return kind === "X" ? whole.toUpperCase() : whole;
}

/**
 * In a picture, `0` is a digit that is always written and `#` one that is written if it matters.
 * @param {number} size Not negative.
 * @param {string} wholePicture
 * @param {string} fractionPicture
 */
function fillPicture(size, wholePicture, fractionPicture) {
  if (!(size < 1e21)) return `${size}`;
  const [whole, fraction = ""] = size.toFixed(fractionPicture.length).split(".");
  const shortFraction = fraction
    .replace(/0+$/, "")
    .padEnd(fractionPicture.lastIndexOf("0") + 1, "0");
  const padded = whole.replace(/^0/, "").padStart(wholePicture.replace(/[#,]/g, "").length, "0");
  const comma = wholePicture.lastIndexOf(",");
  const grouped = comma < 0 ? padded : group(padded, wholePicture.length - comma - 1);
  return shortFraction ? `${grouped}.${shortFraction}` : grouped || "0";
}

/**
 * @param {string} digits
 * @param {number} size
 */
function group(digits, size) {
  return digits.replace(new RegExp(`\\B(?=(\\d{${size}})+$)`, "g"), ",");
}

/**
 * A number that rounds to zero gets no sign.
 * @param {number} value
 * @param {string} digits
 */
function isBelowZero(value, digits) {
  return value < 0 && /[^0.,]/.test(digits);
}
