// Chooses the ranks, the fit and the clusters.
import { hint, html, replace } from '../common/dom.js';
import { capital } from '../common/text.js';
import { createMenu, field, showValue } from './menus.js';
import { DEFAULT_CP, decompositionQuery } from './view-query.js';

const CLUSTER_COUNTS = d3.range(2, 13);

/** @type {(name: 'center' | 'exact', text: string, change: ChangeView) => {box: HTMLInputElement, label: HTMLElement}} */
function checkbox(name, text, change) {
  const box = html('input', { type: 'checkbox', id: name });
  box.onchange = () => change({ [name]: box.checked });
  return { box, label: html('label', {}, box, ` ${text}`) };
}

/** @type {(network: Network, change: ChangeView) => import('./menus.js').Control} */
export function modelMenu({ definition, modes }, change) {
  const usual = (definition.ranks ?? []).map((rank, at) => Math.min(rank, at ? modes[at - 1].labels.length : rank));
  const ranks = usual.map((_, at) =>
    html('input', { id: `rank-${at}`, type: 'number', min: 1, max: 4096, required: true }),
  );
  for (const input of ranks)
    input.onchange = () => {
      const wanted = ranks.map((each) => each.valueAsNumber);
      if (ranks.every((each) => each.reportValidity()))
        change({ ranks: String(wanted) === String(usual) ? undefined : wanted });
    };
  const center = checkbox('center', "Centre: take each sensor's mean off", change);
  const exact = checkbox('exact', 'Exact fit: slower, and for any ranks', change);
  const cp = html('input', { id: 'cp', type: 'number', min: 0, max: 32, required: true });
  cp.onchange = () => cp.reportValidity() && change({ cp: cp.valueAsNumber });
  const menu = createMenu(
    'Model',
    hint('A rank is the number of patterns in a mode. More fit better, and are harder to read.'),
    ranks.map((input, at) => field(`${capital(at ? modes[at - 1].name : 'time')} rank`, input)),
    field('CP components', cp),
    center.label,
    exact.label,
  );
  return {
    element: menu.element,
    update(view) {
      const shown = view.ranks ?? usual;
      ranks.forEach((input, at) => showValue(input, String(shown[at])));
      showValue(cp, String(view.cp ?? DEFAULT_CP));
      center.box.checked = Boolean(view.center);
      exact.box.checked = Boolean(view.exact);
      const parts = [shown.join(' × '), view.center && 'centred', view.exact && 'exact'].filter(Boolean);
      menu.describe(parts.join(', '), parts.length > 1 || Boolean(view.ranks));
    },
  };
}

/** @type {(network: Network, change: ChangeView) => import('./menus.js').Control} */
export function clusterFields(network, change) {
  const count = html('select', { id: 'clusters' });
  count.onchange = () => change({ clusters: count.value === 'auto' ? 'auto' : Number(count.value) });
  const mode = html(
    'select',
    { id: 'cluster-mode', 'aria-label': 'The mode to cluster' },
    [...network.modes.map(({ name }) => name), 'time'].map((name) => html('option', { value: name }, `by ${name}`)),
  );
  mode.onchange = () => change({ clusterMode: mode.selectedIndex ? mode.value : undefined });
  return {
    element: html('div', { class: 'group-of-buttons' }, html('label', {}, 'Clusters ', count), mode),
    update(view) {
      const { clusters = 0 } = decompositionQuery(view, network);
      const values = [...new Set([0, 'auto', ...CLUSTER_COUNTS, clusters])];
      if (count.length !== values.length || !count.querySelector(`[value="${clusters}"]`))
        replace(
          count,
          values.map((value) => html('option', { value }, String(value || 'none'))),
        );
      count.value = String(clusters);
      mode.value = view.clusterMode ?? network.modes[0].name;
    },
  };
}
