// The little that routing needs to know of addresses. The embedded engine has no `URL`.

const ORIGIN = /^[a-z][a-z\d+.-]*:(\/\/[^/?#]*)?|^\/\/[^/?#]*/i;

/**
 * @typedef {object} Address
 * @property {string} origin Empty if it has none.
 * @property {string} path
 * @property {string} query Empty, or starting with `?`.
 * @property {string} fragment Empty, or starting with `#`.
 */

/**
 * @param {string} text
 * @returns {Address}
 */
export function splitAddress(text) {
  const origin = ORIGIN.exec(text)?.[0] ?? "";
  const [, path, query = "", fragment = ""] =
    /^([^?#]*)(\?[^#]*)?(#.*)?/s.exec(text.slice(origin.length)) ?? [];
  return { origin, path, query, fragment };
}

/**
 * A path as seen from an absolute one, with `.` and `..` worked out.
 * @param {string} from
 * @param {string} path
 */
export function resolvePath(from, path) {
  if (path === "") return from;
  const segments = (path[0] === "/" ? path : from.replace(/[^/]*$/, "") + path).split("/").slice(1);
  const resolved = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === "..") resolved.pop();
    if (segment !== "." && segment !== "..") resolved.push(segment);
    else if (index === segments.length - 1) resolved.push("");
  }
  return `/${resolved.join("/")}`;
}

/**
 * The path of a base address, without its last `/`.
 * @param {string} [baseUri]
 */
export function basePath(baseUri = "") {
  return resolvePath("/", splitAddress(baseUri).path).replace(/\/$/, "");
}

/**
 * What follows a base in a path, or null if the path is not under it.
 * @param {string} base
 * @param {string} path
 */
export function pathUnder(base, path) {
  return `${path}/`.startsWith(`${base}/`) ? path.slice(base.length) || "/" : null;
}

/**
 * @param {string} query
 * @param {string} name
 */
export function queryParameter(query, name) {
  for (const pair of query.slice(1).replaceAll("+", " ").split("&")) {
    const [key, ...value] = pair.split("=");
    if (decodePart(key) === name) return decodePart(value.join("="));
  }
  return undefined;
}

/**
 * Undoes percent-encoding. The user can type any address, so a malformed one is taken as it is.
 * @param {string} text
 */
export function decodePart(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
