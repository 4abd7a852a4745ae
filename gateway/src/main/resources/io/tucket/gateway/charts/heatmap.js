// A factor as a table of colours.
import { NO_CLUSTER, cell, findRow, nameOf, rowCount, rowLabel, rowText } from '../common/answer.js';
import { add, hint, html } from '../common/dom.js';
import { revealInList } from '../common/redraw.js';
import { quantity, weight, whole } from '../common/text.js';
import { addCursor, numberedUnder, openRowText } from './cursor.js';
import { clusterName, membersOf } from './palette.js';

const MOST_ROWS = 2000;
// The colours end at this quantile of the weights' sizes, so that an outlier does not turn the rest white.
const FULL_COLOUR = 0.95;

/** @type {(factor: Factor, marked: number) => number[]} */
function rowsToShow(factor, marked) {
  /** @type {(row: number) => number} */
  const size = (row) => (row === marked ? Infinity : d3.sum(factor.strengths, (_, at) => cell(factor, row, at) ** 2));
  return d3.sort(d3.sort(d3.range(factor.shape[0]), (row) => -size(row)).slice(0, MOST_ROWS));
}

/** @type {(limit: number, clipped: boolean) => HTMLElement} */
function colourKey(limit, clipped) {
  const stops = d3.quantize((share) => d3.interpolateRdBu(1 - share), 9);
  const end = quantity(Number(limit.toPrecision(2)));
  return html(
    'div',
    { class: 'colour-key' },
    html('span', {}, `${clipped ? '≤ ' : ''}−${end}`),
    html('i', { style: { background: `linear-gradient(to right, ${stops})` } }),
    html('span', {}, `${clipped ? '≥ ' : ''}${end}`),
  );
}

/** @type {(parent: HTMLElement, scene: Scene, factor: Factor) => void} */
export function heatmap(parent, scene, factor) {
  const [count, rank] = factor.shape;
  const marked = findRow(factor, scene.mark);
  const shown = rowsToShow(factor, marked);
  const { clusters } = factor;
  /** @type {[number, number[]][]} */
  const groups = clusters
    ? [...membersOf(clusters, shown), [NO_CLUSTER, shown.filter((row) => clusters[row] === NO_CLUSTER)]]
    : [[NO_CLUSTER, shown]];
  const rows = groups.flatMap(([, members]) => members);
  const largest = d3.max(factor.values, (value) => Math.abs(value)) ?? 0;
  const limit = d3.quantile(factor.values, FULL_COLOUR, (value) => Math.abs(value)) || largest || 1;
  const colour = d3.scaleDiverging([limit, 0, -limit], d3.interpolateRdBu).clamp(true);
  /** @type {HTMLElement[]} */
  const cells = [];

  /** @type {(row: number) => HTMLElement} */
  function line(row) {
    const name = html('th', { scope: 'row', 'data-at': cells.length }, rowLabel(factor, row));
    const own = d3
      .range(rank)
      .map((column) =>
        html('td', { 'data-at': cells.length + column, style: { background: colour(cell(factor, row, column)) } }),
      );
    cells.push(...own);
    return html('tr', { class: row === marked && 'marked' }, name, own);
  }

  /** @type {(cluster: number, size: number) => HTMLElement} */
  function divider(cluster, size) {
    const name = cluster === NO_CLUSTER ? 'No data' : clusterName(scene.colours, cluster);
    return html(
      'tr',
      { class: 'divider' },
      html('th', { colspan: rank + 1 }, name, `, ${rowCount(size, factor.mode)}`),
    );
  }

  const numbers = d3.range(rank).map((column) => html('th', { scope: 'col' }, String(column + 1)));
  const longest = d3.max(rows, (row) => rowLabel(factor, row).length) ?? 0;
  const nameWidth = Math.min(parent.clientWidth * 0.4, 16 + 7.5 * longest);
  const table = html(
    'table',
    { class: `heatmap ${count <= 8 ? 'few' : ''}`, style: { minWidth: `${nameWidth + 17 * rank}px` } },
    html('thead', {}, html('tr', {}, html('td', { style: { width: `${nameWidth}px` } }), numbers)),
    groups.map(
      ([cluster, members]) =>
        members.length > 0 && html('tbody', {}, clusters && divider(cluster, members.length), members.map(line)),
    ),
  );
  const box = html('div', { class: 'scroll opens' }, table);
  add(parent, box, colourKey(limit, largest > limit));
  if (count > rows.length)
    add(parent, hint(`These are the ${whole(rows.length)} weightiest of ${whole(count)} rows. Find shows any other.`));
  addCursor(box, {
    title: `Weights by ${factor.mode}`,
    count: cells.length,
    columns: rank,
    under: numberedUnder,
    show(at, byKey) {
      table.querySelector('.current')?.classList.remove('current');
      cells[at].classList.add('current');
      if (byKey) revealInList(cells[at]);
      const row = rows[Math.floor(at / rank)];
      return `${rowText(factor, row)}, pattern ${(at % rank) + 1}: ${weight(cell(factor, row, at % rank))}`;
    },
    open: (at) => scene.pickRow(nameOf(factor, rows[Math.floor(at / rank)])),
    openText: openRowText(scene),
  });
}
