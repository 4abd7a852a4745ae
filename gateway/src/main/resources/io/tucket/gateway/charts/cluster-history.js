// A cell for each row and period, in its cluster's colour.
import { NO_CLUSTER, findRow, rowLabel } from '../common/answer.js';
import { add, canvas, hint, html, svg } from '../common/dom.js';
import { revealInList } from '../common/redraw.js';
import { shorten, whole } from '../common/text.js';
import { positionOf, timeText } from '../common/time.js';
import { addCursor, numberedUnder, showAt } from './cursor.js';
import { isLoose, styleOf } from './palette.js';
import { tickRow } from './tick-row.js';

const MOST_ROWS = 400;
const HEIGHT = 18;
const LEFT = 130;

/**
 * Times differ from period to period, so their clusters cannot be followed.
 * @type {(answer: Answer) => Factor | undefined}
 */
export const followedFactor = (answer) => answer.factors.slice(1).find((factor) => factor.clusters);

/** @type {(parent: HTMLElement, periods: Answer[], mark: RowName | undefined) => void} */
export function clusterHistory(parent, periods, mark) {
  const factors = periods.map(followedFactor);
  const first = factors.find(Boolean);
  if (!first) return;
  const marked = findRow(first, mark);
  const rows = d3.range(first.shape[0]).filter((row) => row < MOST_ROWS || row === marked);
  const starts = periods.map(({ from, sequence }) => (from ? timeText(positionOf(from)) : `period ${sequence}`));
  const width = parent.clientWidth;
  const x = d3.scaleLinear([0, periods.length], [LEFT, width]);
  const step = x(1) - x(0);

  /** @type {(row: number, line: number) => SVGElement} */
  const drawRow = (row, line) =>
    svg(
      'g',
      { class: row === marked && 'marked', transform: `translate(0,${line * HEIGHT})` },
      svg('text', { x: LEFT - 6, y: 12, 'text-anchor': 'end' }, shorten(rowLabel(first, row), 18)),
      factors.map(
        (factor, at) =>
          factor?.clusters &&
          factor.clusters[row] !== NO_CLUSTER &&
          svg('rect', {
            'data-at': line * periods.length + at,
            x: x(at),
            width: Math.max(step - 1, step / 2),
            height: HEIGHT - 1,
            fill: styleOf([], factor.clusters[row]).colour,
            'fill-opacity': isLoose(factor.clusters, factor.firmness, row) && 0.4,
          }),
      ),
    );

  const cursor = svg('path', { class: 'ring', d: `M0,0h${step}v${HEIGHT}H0z`, visibility: 'hidden' });
  const box = html('div', { class: 'scroll history' }, canvas(width, rows.length * HEIGHT, rows.map(drawRow), cursor));
  add(
    parent,
    canvas(
      width,
      18,
      tickRow(
        starts.map((text, at) => ({ x: x(at), text })),
        width,
        0,
      ),
    ),
    box,
  );
  if (first.shape[0] > rows.length)
    add(parent, hint(`These are the first ${MOST_ROWS} of ${whole(first.shape[0])} rows. Find shows any other.`));
  addCursor(box, {
    title: 'Clusters by period',
    count: rows.length * periods.length,
    columns: periods.length,
    under: numberedUnder,
    show(cell, byKey) {
      const [line, at] = [Math.floor(cell / periods.length), cell % periods.length];
      showAt(cursor, x(at), line * HEIGHT);
      if (byKey) revealInList(cursor);
      const cluster = factors[at]?.clusters?.[rows[line]] ?? NO_CLUSTER;
      const where = cluster === NO_CLUSTER ? 'no data' : `cluster ${cluster}`;
      return `${rowLabel(first, rows[line])}, ${starts[at]}: ${where}`;
    },
  });
}
