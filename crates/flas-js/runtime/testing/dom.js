// A DOM for the embedded engine: as much of the real one as the `view` folder uses, and no layout.

class SmallNode {
  /** @type {SmallElement | null} */
  parentNode = null;
  /** @type {SmallNode | null} */
  previousSibling = null;
  /** @type {SmallNode | null} */
  nextSibling = null;
  /** @type {SmallNode | null} */
  firstChild = null;

  /** @param {string | null} nodeValue The text of a text node. */
  constructor(nodeValue) {
    this.nodeValue = nodeValue;
  }

  cloneNode() {
    return new SmallNode(this.nodeValue);
  }

  get textContent() {
    return this.nodeValue ?? "";
  }

  remove() {
    this.parentNode?.link(this.previousSibling, this.nextSibling);
    this.parentNode = this.previousSibling = this.nextSibling = null;
  }
}

class SmallStyle {
  /** @type {Map<string, string>} */
  properties = new Map();

  /** @param {string} text */
  set cssText(text) {
    for (const [, name, value] of text.matchAll(/([\w-]+)\s*:([^;]*)/g)) {
      this.setProperty(name, value.trim());
    }
  }

  /** @param {string} name */
  getPropertyValue(name) {
    return this.properties.get(name) ?? "";
  }

  /**
   * @param {string} name
   * @param {string | null} value
   */
  setProperty(name, value) {
    this.properties.set(name, value ?? "");
  }
}

class SmallElement extends SmallNode {
  style = new SmallStyle();
  /** @type {SmallNode | null} */
  lastChild = null;
  /** @type {Map<string, string>} */
  attributes = new Map();
  /** What was entered in a control, which hides what the design gave it. @type {string | null} */
  enteredValue = null;
  /** @type {boolean | null} */
  enteredChecked = null;

  /** @param {string} localName */
  constructor(localName) {
    super(null);
    this.localName = localName;
  }

  /**
   * Always deep.
   * @override
   */
  cloneNode() {
    const copy = new SmallElement(this.localName);
    copy.attributes = new Map(this.attributes);
    copy.style.properties = new Map(this.style.properties);
    for (const child of this.children()) copy.insertBefore(child.cloneNode(), null);
    return copy;
  }

  /**
   * @param {SmallNode} node
   * @param {SmallNode | null} next
   */
  insertBefore(node, next) {
    node.remove();
    node.parentNode = this;
    this.link(next === null ? this.lastChild : next.previousSibling, node);
    this.link(node, next);
  }

  /**
   * Makes two children neighbours. Null stands for the start or the end.
   * @param {SmallNode | null} left
   * @param {SmallNode | null} right
   */
  link(left, right) {
    if (left === null) this.firstChild = right;
    else left.nextSibling = right;
    if (right === null) this.lastChild = left;
    else right.previousSibling = left;
  }

  /** @param {SmallNode | null} node */
  contains(node) {
    while (node !== null && node !== this) node = node.parentNode;
    return node !== null;
  }

  focus() {
    Object.assign(document, { activeElement: this });
  }

  blur() {
    if (Object.is(document.activeElement, this)) Object.assign(document, { activeElement: null });
  }

  children() {
    const children = [];
    for (let child = this.firstChild; child !== null; child = child.nextSibling) {
      children.push(child);
    }
    return children;
  }

  /** @override */
  get textContent() {
    return this.children()
      .map((child) => child.textContent)
      .join("");
  }

  /** @override */
  set textContent(text) {
    while (this.firstChild !== null) this.firstChild.remove();
    if (text !== "") this.insertBefore(new SmallNode(text), null);
  }

  /** @param {string} name */
  getAttribute(name) {
    return this.attributes.get(name) ?? null;
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  setAttribute(name, value) {
    this.attributes.set(name, value);
  }

  /** @param {string} name */
  removeAttribute(name) {
    this.attributes.delete(name);
  }

  get checked() {
    return this.enteredChecked ?? this.attributes.has("checked");
  }

  set checked(checked) {
    this.enteredChecked = checked;
  }

  /** @returns {string} */
  get value() {
    if (this.enteredValue !== null) return this.enteredValue;
    if (this.localName === "textarea") return this.textContent;
    if (this.localName === "option") return this.getAttribute("value") ?? this.textContent.trim();
    if (this.localName !== "select") return this.getAttribute("value") ?? "";
    const options = this.options();
    return (options.find((option) => option.attributes.has("selected")) ?? options[0])?.value ?? "";
  }

  set value(value) {
    const isOnOffer =
      this.localName !== "select" || this.options().some((option) => option.value === value);
    this.enteredValue = isOnOffer ? value : "";
  }

  /** @returns {SmallElement[]} */
  options() {
    if (this.localName === "option") return [this];
    return this.children().flatMap((child) =>
      child instanceof SmallElement ? child.options() : [],
    );
  }
}

/** Gives the engine a `document`. It has no `defaultView`, which says that there is no layout. */
export function installSmallDom() {
  const document = {
    body: new SmallElement("body"),
    defaultView: null,
    activeElement: null,
    addEventListener() {},
    createElement: (/** @type {string} */ tag) => new SmallElement(tag),
    createElementNS: (/** @type {string} */ _space, /** @type {string} */ tag) =>
      new SmallElement(tag),
    createTextNode: (/** @type {string} */ text) => new SmallNode(text),
  };
  Object.assign(globalThis, { document });
}
