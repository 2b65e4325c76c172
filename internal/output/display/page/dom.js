// Builds elements. Strings only ever become text nodes, never markup.

/** @typedef {false | null | undefined} Nothing What a failed condition gives, as in `known(x) && html(…)`. */
/** @typedef {Node | string | number | Nothing | Child[]} Child */

/**
 * A function is a listener for the event of that name. An object is a style. Null and undefined set nothing.
 * @typedef {Record<string, string | number | boolean | null | undefined | EventListener | Partial<CSSStyleDeclaration>>} Attributes
 */

/**
 * Returns the element with this id. It throws if the page has none of this kind.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind such as HTMLDialogElement
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} with the id ${id}`);
  return element;
}

/** @param {string} id */
export const $ = (id) => byId(id, HTMLElement);

/**
 * Returns the children as one flat list, without those that are empty.
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function flatten(child) {
  if (Array.isArray(child)) return child.flatMap(flatten);
  if (child instanceof Node) return [child];
  return child || child === 0 ? [String(child)] : [];
}

/**
 * @template {HTMLElement | SVGElement} Kind
 * @param {Kind} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (name === "style") Object.assign(element.style, value);
    else if (value != null) element.setAttribute(name, String(value));
  }
  element.append(...flatten(children));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export const html = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * Makes `old` like `next`, touching only what differs, so that a small computer
 * lays out and paints little each second.
 * @param {ChildNode} old
 * @param {ChildNode} next
 */
function patch(old, next) {
  if (old.isEqualNode(next)) return;
  const alike = old.childNodes.length === next.childNodes.length && old.cloneNode().isEqualNode(next.cloneNode());
  if (alike) [...next.childNodes].forEach((child, i) => patch(old.childNodes[i], child));
  else old.replaceWith(next);
}

/**
 * Sets an element's children, which must have no listeners.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  const next = document.createDocumentFragment();
  next.append(...flatten(children));
  if (next.childNodes.length !== element.childNodes.length) element.replaceChildren(next);
  else [...next.childNodes].forEach((child, i) => patch(element.childNodes[i], child));
}

/**
 * Leaves equal text alone, so that a screen reader does not say it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Shows an element with this text, or hides it if there is none.
 * @param {HTMLElement} element
 * @param {string | Nothing} text
 */
export function show(element, text) {
  element.hidden = !text;
  setText(element, text || "");
}

/** @type {WeakMap<Element, string>} */
const filledFrom = new WeakMap();

/**
 * Refills an element that holds buttons only when `data` has changed, and keeps the
 * keyboard's place: a button replaced under a finger would lose the press.
 * @param {Element} element
 * @param {unknown} data all that the children depend on; it is compared as JSON
 * @param {() => Child} children
 */
export function fillControls(element, data, children) {
  const signature = JSON.stringify(data);
  if (filledFrom.get(element) === signature) return;
  filledFrom.set(element, signature);
  const focusedKey = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  element.replaceChildren(...flatten(children()));
  const focused = [...element.querySelectorAll("[data-key]")].find((button) => button.getAttribute("data-key") === focusedKey);
  if (focused instanceof HTMLElement) focused.focus();
}

const SETTLE_MS = 700;

/**
 * Guards buttons whose meaning can change under a finger. The function returned is
 * told their present meaning, and for a moment after a change `element` ignores
 * clicks, so that a double tap cannot acknowledge an alert that nobody has read.
 * @param {Element} element
 * @returns {(meaning: string | undefined) => void}
 */
export function tapGuard(element) {
  /** @type {string | undefined} */
  let meaning;
  let timer = 0;
  element.addEventListener("click", (event) => element.hasAttribute("aria-disabled") && event.stopImmediatePropagation(), true);
  return (next) => {
    if (next === meaning) return;
    meaning = next;
    element.setAttribute("aria-disabled", "true");
    clearTimeout(timer);
    timer = setTimeout(() => element.removeAttribute("aria-disabled"), SETTLE_MS);
  };
}
