// Lists of rows by name, and of the rows with the largest scores.
import { findRow, nameOf, rowLabel, rowText, timeAxis } from '../common/answer.js';
import { html } from '../common/dom.js';
import { whole } from '../common/text.js';

const MOST_NAMES = 2000;
const BARS = 5;

/**
 * The names are no stops for the Tab key, since there may be hundreds. The keyboard reaches them in the charts.
 *
 * @type {(scene: Scene, factor: Factor, rows: number[], isLoose?: (row: number) => boolean) => HTMLElement}
 */
export function rowNames(scene, factor, rows, isLoose) {
  const marked = findRow(factor, scene.mark);
  const named = rows.filter((row, at) => at < MOST_NAMES || row === marked);
  return html(
    'div',
    { class: 'names' },
    named.map((row) =>
      html(
        'button',
        {
          type: 'button',
          tabindex: -1,
          class: `${row === marked ? 'marked' : ''} ${isLoose?.(row) ? 'loose' : ''}`,
          onclick: () => scene.pickRow(nameOf(factor, row)),
        },
        rowLabel(factor, row),
      ),
    ),
    rows.length > named.length && `Find shows the other ${whole(rows.length - named.length)}.`,
  );
}

/**
 * @typedef {{name: string, score: number, text: string, marked?: boolean, open?: () => void}} Bar
 * @type {(title: string, bars: Bar[]) => Content}
 */
export function barList(title, bars) {
  const longest = d3.max(bars, (bar) => Math.abs(bar.score)) || 1;
  const lines = bars.map(({ name, score, text, marked, open }) =>
    html(
      open ? 'button' : 'div',
      { class: marked ? 'bar marked' : 'bar', 'data-key': `${title} ${name}`, title: name, onclick: open },
      html('span', {}, name),
      html('i', { class: score < 0 && 'negative', style: { width: `${(100 * Math.abs(score)) / longest}%` } }),
      html('span', {}, text),
    ),
  );
  return [html('h3', {}, title), html('div', { class: 'bars' }, lines)];
}

/**
 * The rows with the largest scores, and the marked row wherever it ranks.
 *
 * @param {Scene} scene
 * @param {Factor} factor
 * @param {{title: string, scores: Score[], format?: string, among?: number[]}} list
 */
export function topRows(scene, factor, { title, scores, format = '.3r', among }) {
  const { answer, openSlice } = scene;
  // A row with no data has no score.
  const ranked = d3.sort(
    d3.range(scores.length).filter((row) => scores[row] !== null),
    (row) => -Math.abs(scores[row] ?? 0),
  );
  const marked = findRow(factor, scene.mark);
  const top = (among ?? ranked).slice(0, BARS);
  const axis = factor === answer.factors[0] ? timeAxis(answer) : undefined;
  const rows = ranked.includes(marked) && !top.includes(marked) ? [...top, marked] : top;
  return barList(
    title,
    rows.map((row, at) => ({
      name: axis
        ? axis.text(row)
        : rowText(factor, row) + (at < top.length ? '' : ` (${ranked.indexOf(row) + 1} of ${ranked.length})`),
      score: scores[row] ?? 0,
      text: d3.format(format)(scores[row] ?? 0),
      marked: row === marked,
      open: axis ? openSlice && (() => openSlice(axis.indices[row])) : () => scene.pickRow(nameOf(factor, row)),
    })),
  );
}
