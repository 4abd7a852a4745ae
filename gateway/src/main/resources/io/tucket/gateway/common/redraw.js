// Draws a part of the page anew, and leaves the reader where they were.

/**
 * The elements with a data-key, which names them across drawings.
 * @type {(root: Element) => Map<string, HTMLElement>}
 */
function keyed(root) {
  const found = new Map();
  const counts = new Map();
  for (const element of root.querySelectorAll('[data-key]')) {
    const key = element.getAttribute('data-key');
    counts.set(key, (counts.get(key) ?? 0) + 1);
    found.set(`${counts.get(key)} ${key}`, element);
  }
  return found;
}

/**
 * The card at the top of the window, if the page is scrolled into the root.
 * @type {(root: Element) => {key: string, top: number} | undefined}
 */
function topCard(root) {
  if (root.getBoundingClientRect().top >= 0) return undefined;
  for (const [key, element] of keyed(root)) {
    const { top, bottom } = element.getBoundingClientRect();
    if (element.matches('.card') && bottom > 0) return { key, top };
  }
  return undefined;
}

/**
 * Keeps the page's scroll position, that of each list, and the focus.
 * @type {(root: HTMLElement, draw: () => void) => void}
 */
export function redraw(root, draw) {
  const before = [...keyed(root)].map(([key, element]) => ({
    key,
    left: element.scrollLeft,
    top: element.scrollTop,
    cursor: element.dataset.cursor,
    focused: element === document.activeElement,
  }));
  const card = topCard(root);
  // A page that is shorter for a moment would scroll.
  root.style.minHeight = `${root.offsetHeight}px`;
  root.replaceChildren();
  draw();
  root.style.minHeight = '';
  const after = keyed(root);
  for (const { key, left, top, cursor, focused } of before) {
    const element = after.get(key);
    if (!element) continue;
    if (cursor) element.dataset.cursor = cursor;
    if (focused) element.focus({ preventScroll: true });
    if (left || top) element.scrollTo(left, top);
  }
  const moved = card && after.get(card.key);
  if (moved) scrollBy(0, moved.getBoundingClientRect().top - card.top);
}

/**
 * Scrolls a list, and not the page, so that this element shows.
 * @type {(element: Element) => void}
 */
export function revealInList(element) {
  const list = element.closest('.scroll');
  if (!list) return;
  const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
  const header = list.querySelector('thead')?.offsetHeight ?? 0;
  if (inner.top < outer.top + header || inner.bottom > outer.bottom)
    list.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left || inner.right > outer.right)
    list.scrollLeft += inner.left - outer.left - outer.width / 2;
}

/** @type {(root: Element) => void} */
export function revealMarks(root) {
  for (const list of root.querySelectorAll('.scroll')) {
    const marked = list.querySelector('.marked');
    if (marked) revealInList(marked);
  }
}

/**
 * A phone's address bar changes only the height as the page scrolls, and that needs no drawing.
 * @type {(element: HTMLElement, then: () => void) => void}
 */
export function onWidthChange(element, then) {
  let width = element.clientWidth;
  new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    // Drawing changes the element's height, which must not happen while it is being observed.
    requestAnimationFrame(then);
  }).observe(element);
}

/** Returns a function that runs a step only if something that it depends on has changed. */
export function whenChanged() {
  /** @type {unknown[] | undefined} */
  let last;
  /** @type {(inputs: unknown[], step: () => void) => void} */
  return (inputs, step) => {
    const same = last?.length === inputs.length && inputs.every((input, at) => input === last?.[at]);
    last = inputs;
    if (!same) step();
  };
}
