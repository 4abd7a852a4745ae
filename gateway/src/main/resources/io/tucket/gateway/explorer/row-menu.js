// Chooses the rows of one mode.
import { hint, html, replace, setText } from '../common/dom.js';
import { capital, whole } from '../common/text.js';
import { createMenu } from './menus.js';

const MOST_LISTED = 2000;

/** @type {(mode: Network['modes'][number], change: ChangeView) => import('./menus.js').Control} */
export function rowMenu({ name, labels }, change) {
  /** @type {View} */
  let view = {};
  /** It is empty for a while if the user clears it to tick a few. The view then keeps its rows. */
  let ticked = new Set(labels);
  const filter = html('input', { type: 'search', placeholder: 'Filter', 'aria-label': `Filter by ${name}` });
  const list = html('div', { class: 'scroll choices' });
  const remark = hint('');
  const matching = () => labels.filter((label) => label.toLowerCase().includes(filter.value.toLowerCase()));

  /** @type {(some: string[], on: boolean) => void} */
  function tick(some, on) {
    some.forEach((label) => (on ? ticked.add(label) : ticked.delete(label)));
    showTicks();
    if (!ticked.size) return;
    const select = new Map(view.select);
    if (ticked.size === labels.length) select.delete(name);
    else
      select.set(
        name,
        labels.filter((label) => ticked.has(label)),
      );
    change({ select });
  }

  function showTicks() {
    for (const box of list.querySelectorAll('input')) box.checked = ticked.has(box.value);
    const cut = list.children.length === MOST_LISTED ? ' The filter finds those that are not listed.' : '';
    setText(
      remark,
      ticked.size ? `${whole(ticked.size)} of ${whole(labels.length)} are ticked.${cut}` : 'Tick at least one.',
    );
  }

  function fillList() {
    const lines = matching()
      .slice(0, MOST_LISTED)
      .map((label) => {
        const box = html('input', { type: 'checkbox', value: label });
        box.onchange = () => tick([label], box.checked);
        return html('label', {}, box, ` ${label}`);
      });
    replace(list, lines);
    showTicks();
  }

  const buttons = [true, false].map((on) =>
    html('button', { type: 'button', onclick: () => tick(matching(), on) }, on ? 'All' : 'None'),
  );
  const menu = createMenu(capital(name), html('div', { class: 'group-of-buttons' }, filter, buttons), list, remark);
  filter.oninput = fillList;
  menu.element.addEventListener('toggle', () => {
    ticked = new Set(view.select?.get(name) ?? labels);
    if (menu.element.open) fillList();
  });
  return {
    element: menu.element,
    update(next) {
      const chosen = next.select?.get(name);
      if (String(chosen) !== String(view.select?.get(name))) ticked = new Set(chosen ?? labels);
      view = next;
      showTicks();
      const count = chosen ? `${whole(chosen.length)} of` : 'all';
      menu.describe(chosen?.length === 1 ? chosen[0] : `${count} ${whole(labels.length)}`, Boolean(chosen));
    },
  };
}
