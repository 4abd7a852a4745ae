// Buttons that unfold a small form.
import { html, setText } from '../common/dom.js';

/** @type {(name: string, ...content: Content[]) => {element: HTMLDetailsElement, describe: (text: string, changed: boolean) => void}} */
export function createMenu(name, ...content) {
  const summary = html('span');
  const element = html(
    'details',
    { class: 'menu', 'data-menu': name },
    html('summary', {}, summary),
    html('div', { class: 'menu-body' }, content),
  );
  element.addEventListener('toggle', () =>
    element.classList.toggle('to-left', element.getBoundingClientRect().left > innerWidth / 2),
  );
  return {
    element,
    describe(text, changed) {
      setText(summary, `${name}: ${text}`);
      element.classList.toggle('changed', changed);
    },
  };
}

/** A menu closes with Escape, and when the pointer or the focus goes elsewhere. */
export function closeMenusWhenLeft() {
  const open = () => [...document.querySelectorAll('details')].filter((menu) => menu.open);
  for (const type of ['pointerdown', 'focusin'])
    document.addEventListener(type, ({ target }) =>
      open().forEach((menu) => (menu.open = target instanceof Node && menu.contains(target))),
    );
  document.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return;
    for (const menu of open()) {
      event.preventDefault();
      menu.open = false;
      menu.querySelector('summary')?.focus();
    }
  });
}

/** @type {(name: string, control: HTMLElement) => HTMLElement} */
export const field = (name, control) => html('label', { class: 'field' }, name, control);

/**
 * Leaves a field alone while the user types in it.
 * @type {(input: HTMLInputElement, text: string) => void}
 */
export function showValue(input, text) {
  if (input !== document.activeElement) input.value = text;
}

/** @typedef {{element: HTMLElement, update: (view: View) => void}} Control */
