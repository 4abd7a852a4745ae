// Makes elements. Every string becomes a text node or an attribute's value, so no label can become markup.

/** @typedef {Record<string, string | number | boolean | undefined | Record<string, string> | (() => void)>} Attributes */

/**
 * @template {HTMLElement | SVGElement} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Content} content
 */
function fill(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    // The page's security policy allows styles only by this way.
    else if (typeof value === 'object') Object.assign(element.style, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  add(element, content);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function html(tag, attributes = {}, ...content) {
  return fill(document.createElement(tag), attributes, content);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function svg(tag, attributes = {}, ...content) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);
}

/** @type {(parent: Element, ...content: Content[]) => void} */
export function add(parent, ...content) {
  for (const each of content) {
    if (Array.isArray(each)) each.forEach((inner) => add(parent, inner));
    else if (each) parent.append(each);
  }
}

/** @type {(parent: Element, ...content: Content[]) => void} */
export function replace(parent, ...content) {
  parent.replaceChildren();
  add(parent, content);
}

/**
 * Leaves an equal text alone, so that a screen reader does not repeat it.
 * @type {(element: Element, text: string) => void}
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/** @type {(text: Content) => HTMLElement} */
export const hint = (text) => html('p', { class: 'hint' }, text);

/** @type {(kind: 'info' | 'warning' | 'error', text: Content) => HTMLElement} */
export const banner = (kind, text) => html('p', { class: `banner ${kind}` }, text);

/**
 * A picture of this size, which shrinks with its box until it is drawn again.
 * @type {(width: number, height: number, ...content: Content[]) => SVGSVGElement}
 */
export const canvas = (width, height, ...content) =>
  svg('svg', { class: 'canvas', viewBox: `0 0 ${width} ${height}`, 'aria-hidden': 'true' }, content);
