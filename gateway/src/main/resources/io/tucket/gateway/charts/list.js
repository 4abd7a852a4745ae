// A table whose rows open something.
import { html } from '../common/dom.js';

/**
 * @typedef {{name: string, kind?: string}} Column
 * @typedef {{key: string, name: string, cells: Content[], marked: boolean, open: () => void}} Line
 */

/**
 * The Tab key stops at the first row only, and the arrow keys go on from there.
 *
 * @type {(columns: Column[], lines: Line[]) => HTMLElement}
 */
export function list(columns, lines) {
  const buttons = lines.map(({ key, name }, at) =>
    html('button', { type: 'button', tabindex: at ? -1 : 0, 'data-key': key }, name),
  );
  const rows = lines.map(({ cells, marked, open }, at) =>
    html(
      'tr',
      { class: marked && 'marked', onclick: open },
      [buttons[at], ...cells].map((cell, column) => html('td', { class: columns[column].kind }, cell)),
    ),
  );
  const head = html(
    'tr',
    {},
    columns.map(({ name, kind }) => html('th', { scope: 'col', class: kind }, name)),
  );
  const table = html('table', { class: 'list' }, html('thead', {}, head), html('tbody', {}, rows));
  table.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    buttons[buttons.findIndex((button) => button === event.target) + (event.key === 'ArrowUp' ? -1 : 1)]?.focus();
  });
  return table;
}
