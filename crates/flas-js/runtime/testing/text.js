// The text that an element shows, for `match`.

/** The tags that, without CSS, keep their text apart from what is around them. */
const SEPARATE = new Set(
  `address article aside blockquote br caption center dd details dialog dir div dl dt fieldset
   figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol
   optgroup option p pre search section summary table tbody td tfoot th thead tr ul`.split(/\s+/),
);

/** The tags whose children are not shown as text. */
const UNSEEN = new Set(
  "audio canvas datalist iframe noscript script style template textarea title video".split(" "),
);

/**
 * On one line, with single spaces.
 * @param {HTMLElement} element
 */
export function renderedText(element) {
  return singleSpaced(element.innerText ?? textWithoutLayout(element));
}

/** @param {string} text */
export function singleSpaced(text) {
  return text.replace(/[ \t\n\r\f]+/g, " ").trim();
}

/** @param {Element} root */
function textWithoutLayout(root) {
  let text = "";
  /** @type {(Node | string)[]} */
  const pending = childrenOf(root).toReversed();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (typeof node === "string") text += node;
    else if (node.nodeValue !== null) text += node.nodeValue;
    else pushContent(/** @type {Element} */ (node), pending);
  }
  return text;
}

/**
 * @param {Element} element
 * @param {(Node | string)[]} pending
 */
function pushContent(element, pending) {
  if (UNSEEN.has(element.localName) || element.getAttribute("hidden") !== null) return;
  const edge = SEPARATE.has(element.localName) ? " " : "";
  pending.push(edge);
  for (const child of childrenOf(element).toReversed()) pending.push(child);
  pending.push(edge);
}

/** @param {Element} element */
function childrenOf(element) {
  const children = [];
  for (let child = element.firstChild; child !== null; child = child.nextSibling) {
    children.push(child);
  }
  return children;
}
