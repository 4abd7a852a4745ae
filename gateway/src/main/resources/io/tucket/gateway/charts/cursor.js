// Lets the mouse, a finger and the keyboard reach each value of a chart.
import { html, replace } from '../common/dom.js';

/**
 * @typedef {object} Values
 * @property {string} title
 * @property {number} count
 * @property {number} [columns] how many values make a row, if they form a grid
 * @property {(event: MouseEvent) => number | undefined} under the value under the pointer
 * @property {(at: number, byKey: boolean) => string} show marks a value in the chart, and says it
 * @property {(at: number) => void} [open]
 * @property {string} [openText]
 */

/** @type {(key: string, values: Values) => number | undefined} */
function stepOf(key, { count, columns = 1 }) {
  const page = columns * Math.ceil(count / columns / 10);
  return new Map([
    ['ArrowLeft', -1],
    ['ArrowRight', 1],
    ['ArrowUp', -columns],
    ['ArrowDown', columns],
    ['PageUp', -page],
    ['PageDown', page],
    ['Home', -count],
    ['End', count],
  ]).get(key);
}

/**
 * Gives the chart a cursor, and a line below it that says the cursor's value.
 *
 * @type {(chart: HTMLElement, values: Values) => void}
 */
export function addCursor(chart, values) {
  const { title, count, under, show, open, openText } = values;
  const clicking = open ? ` Click to ${openText?.toLowerCase()}.` : '';
  const invitation = matchMedia('(pointer: coarse)').matches ? 'Tap for values.' : `Point for values.${clicking}`;
  const readout = html(
    'p',
    { class: 'readout', 'aria-live': 'polite' },
    html('span', { class: 'invitation' }, invitation),
  );
  const current = () => Math.min(count - 1, Number(chart.dataset.cursor ?? 0));
  let touched = false;

  /** @type {(at: number, byKey: boolean) => void} */
  function move(at, byKey) {
    chart.dataset.cursor = String(at);
    // A finger cannot hover, so its tap only shows a value, and this button opens it.
    const button = touched && open && html('button', { type: 'button', onclick: () => open(at) }, openText);
    replace(readout, html('span', {}, show(at, byKey)), button);
  }

  chart.tabIndex = 0;
  chart.dataset.key = `chart ${title}`;
  chart.setAttribute('role', 'application');
  chart.setAttribute('aria-label', `${title}. The arrow keys move through its values.`);
  chart.after(readout);
  for (const type of /** @type {const} */ (['pointerdown', 'pointermove']))
    chart.addEventListener(type, (event) => {
      touched = event.pointerType === 'touch';
      const at = under(event);
      if (at !== undefined) move(at, false);
    });
  chart.addEventListener('click', (event) => {
    const at = under(event);
    if (at !== undefined && !touched) open?.(at);
  });
  chart.addEventListener('focus', () => move(current(), false));
  chart.addEventListener('keydown', (event) => {
    const step = stepOf(event.key, values);
    if (event.altKey || event.ctrlKey || event.metaKey || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    if (step === undefined) open?.(current());
    else move(Math.max(0, Math.min(count - 1, current() + step)), true);
  });
}

/**
 * The number in the data-at of the element under the pointer.
 * @type {(event: MouseEvent) => number | undefined}
 */
export function numberedUnder({ target }) {
  const at = target instanceof Element ? target.closest('[data-at]')?.getAttribute('data-at') : undefined;
  return at ? Number(at) : undefined;
}

/** @type {(mark: SVGElement, x: number, y: number) => void} */
export function showAt(mark, x, y) {
  mark.setAttribute('transform', `translate(${x},${y})`);
  mark.removeAttribute('visibility');
}

/**
 * What opening a row does, in a button's words.
 * @type {(scene: Scene) => string}
 */
export const openRowText = (scene) => (scene.openSensor ? 'See readings' : 'Mark it');
