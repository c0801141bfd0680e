// The elements of a template: built once from its tree, then cloned for each use.
//
// The `view` folder uses only the part of the DOM that `testing/dom.js` also has.

/** @import { Code } from "../core/thunk.js" */
/** @import { EventClass } from "../events/event.js" */

/** @typedef {string | [string, string[], ...unknown[]]} TreeNode The rest are `TreeNode`s. */

/**
 * @typedef {object} Binding
 * @property {string | null} field Null for the template's own element.
 * @property {"content" | "style" | "container" | "punnet"} kind
 * @property {number[]} path
 * @property {Code} code
 */

/**
 * @typedef {object} Template
 * @property {TreeNode} tree
 * @property {Binding[]} [bindings]
 * @property {EventClass} [watches] Events that matter to it even with no handler.
 * @property {boolean} [isFrame] Whether it is the element around a card.
 * @property {Node} [$original]
 */

/** @type {Record<string, string>} */
const NAMESPACES = {
  svg: "http://www.w3.org/2000/svg",
  math: "http://www.w3.org/1998/Math/MathML",
};

/** @param {Template} template */
export function cloneTemplate(template) {
  template.$original ??= build(template.tree);
  return /** @type {HTMLElement} */ (template.$original.cloneNode(true));
}

/**
 * @param {TreeNode} tree
 * @returns {Node}
 */
function build(tree) {
  if (typeof tree === "string") return document.createTextNode(tree);
  const [tag, attributes, ...children] = tree;
  const [, prefix, name] = /^(svg|math):(.*)/.exec(tag) ?? [];
  const element = prefix
    ? document.createElementNS(NAMESPACES[prefix], name)
    : document.createElement(tag);
  for (let index = 0; index < attributes.length; index += 2) {
    copyAttribute(element, attributes[index], attributes[index + 1]);
  }
  for (const child of children) element.insertBefore(build(/** @type {TreeNode} */ (child)), null);
  return element;
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {string} value
 */
function copyAttribute(element, name, value) {
  // HTML's parser takes names, such as `@click`, that `setAttribute` refuses.
  if (!/^[a-z_][\w:.-]*$/i.test(name)) return;
  // A Content-Security-Policy that forbids the `style` attribute still allows its object.
  if (name === "style") /** @type {HTMLElement} */ (element).style.cssText = value;
  // SVG now takes a plain `href`, which needs no namespace.
  else element.setAttribute(name === "xlink:href" ? "href" : name, value);
}

/**
 * @param {HTMLElement} root
 * @param {number[]} path
 */
export function elementAt(root, path) {
  /** @type {Node | null | undefined} */
  let node = root;
  for (let level = 0; level < path.length; level++) {
    node = node?.firstChild;
    for (let skip = path[level]; skip > 0; skip--) node = node?.nextSibling;
  }
  return /** @type {HTMLElement} */ (node);
}
