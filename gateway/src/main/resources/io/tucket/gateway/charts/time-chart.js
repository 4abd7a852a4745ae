// Bands of values over the same slices, one above the other.
import { add, canvas, html, svg } from '../common/dom.js';
import { quantity, shorten } from '../common/text.js';
import { addCursor, showAt } from './cursor.js';
import { breaksOf, sliceTicks } from './slice-ticks.js';
import { tickCount, tickRow } from './tick-row.js';

/**
 * @typedef {object} Band
 * @property {string} title
 * @property {{kind: string, values: number[]}[]} lines NaN breaks a line
 * @property {boolean[]} [filled] the values of the last line that were not read
 * @property {(row: number) => string} describe
 *
 * @typedef {object} TimeChart
 * @property {string} title
 * @property {import('./slice-ticks.js').SliceAxis} axis
 * @property {Band[]} bands
 * @property {number} height of a band
 * @property {boolean} [scaled] whether the bands have a scale; otherwise they have a line at zero
 * @property {Span} [shaded] rows that stand out
 * @property {(row: number) => void} [open]
 */

const TITLE_HEIGHT = 16;
const AXIS_HEIGHT = 18;
// A chart this wide has room for the titles beside its bands, and a chart this tall repeats its axis at the top.
const WIDE = 700;
const TALL = 300;
// With more runs than this, the lines between them would hide the values.
const MOST_RUNS = 60;

/**
 * Each pixel spans its lowest and highest value, so that a spike survives in a long range.
 * @type {(values: number[], x: (row: number) => number, y: (value: number) => number, bin: number) => string}
 */
function linePath(values, x, y, bin) {
  const spans = d3.range(0, values.length, bin).map((row) => {
    const [low = NaN, high = NaN] = d3.extent(values.slice(row, row + bin));
    return { x: x(row), low: y(low), high: y(high), known: Number.isFinite(low) };
  });
  /** @type {d3.Area<(typeof spans)[number]>} */
  const area = d3.area(
    (span) => span.x,
    (span) => span.low,
    (span) => span.high,
  );
  area.defined((span) => span.known);
  return (bin > 1 ? area(spans) : area.lineY0()(spans)) ?? '';
}

/** @type {(chart: TimeChart, band: Band, x: d3.ScaleLinear<number, number>, beside: boolean) => Content} */
function drawBand({ height, scaled }, { title, lines, filled }, x, beside) {
  const [low = 0, high = 0] = d3.extent([...(scaled ? [] : [0]), ...lines.flatMap((line) => line.values)]);
  const y = d3.scaleLinear([low, high], [height - 4, beside ? 4 : TITLE_HEIGHT + 4]);
  const [left, right] = x.range();
  const last = lines[lines.length - 1].values;
  const bin = Math.max(1, Math.floor(last.length / (right - left)));
  // Marks that would cover one another are drawn once.
  const marks = d3.rollup(
    d3.range(last.length).filter((row) => filled?.[row] && Number.isFinite(last[row])),
    ([row]) => row,
    (row) => Math.round(x(row) / 2),
  );
  return [
    scaled
      ? y
          .ticks([2, 3].find((count) => y.ticks(count).length > 1) ?? 4)
          .map((value) => [
            svg('line', { class: 'zero', x1: left, x2: right, y1: y(value), y2: y(value) }),
            svg('text', { x: left - 5, y: y(value) + 4, 'text-anchor': 'end' }, quantity(value)),
          ])
      : svg('line', { class: 'zero', x1: left, x2: right, y1: y(0), y2: y(0) }),
    lines.map(({ kind, values }) =>
      svg('path', { class: `line ${kind} ${bin > 1 ? 'dense' : ''}`, d: linePath(values, x, y, bin) }),
    ),
    [...marks.values()].map((row) => svg('circle', { class: 'filled', cx: x(row), cy: y(last[row]), r: 2.5 })),
    svg(
      'text',
      { class: 'band-title', x: beside ? 0 : left, y: beside ? height / 2 : 13 },
      shorten(title, Math.floor(right / 14)),
    ),
  ];
}

/** @type {(parent: HTMLElement, chart: TimeChart) => void} */
export function timeChart(parent, chart) {
  const { title, axis, bands, height, shaded, open } = chart;
  const { positions } = axis;
  const width = parent.clientWidth;
  const beside = !chart.scaled && width >= WIDE;
  const top = bands.length * height >= TALL ? AXIS_HEIGHT : 0;
  const bottom = top + bands.length * height;
  const end = positions.length - 1;
  const x = d3.scaleLinear([0, end], [beside ? 116 : chart.scaled ? 48 : 2, width - 2]);
  const breaks = breaksOf(axis);
  const ticks = sliceTicks(axis, breaks, tickCount(width)).map(({ row, text }) => ({ x: x(row), text }));
  const cursor = svg('line', { class: 'cursor', y2: bottom, visibility: 'hidden' });
  const place = beside ? { x: 0, y: height / 2 + 14 } : { x: width - 2, y: 13, 'text-anchor': 'end' };
  const values = bands.map(() => svg('text', { class: 'band-value', ...place }));
  const [from, to] = (shaded ?? []).map((row) => x(Math.max(0, Math.min(end, row - 0.5))));
  const picture = canvas(
    width,
    bottom + AXIS_HEIGHT,
    shaded && svg('rect', { class: 'shaded', x: from, width: Math.max(2, to - from), height: bottom }),
    top > 0 && tickRow(ticks, width, 0),
    tickRow(ticks, width, bottom),
    breaks.length < MOST_RUNS &&
      breaks.map((row) => svg('line', { class: 'break', x1: x(row - 0.5), x2: x(row - 0.5), y2: bottom })),
    cursor,
    bands.map((band, at) =>
      svg(
        'g',
        { class: 'band', transform: `translate(0,${top + at * height})` },
        drawBand(chart, band, x, beside),
        values[at],
      ),
    ),
  );
  const box = html('div', { class: `time-chart ${open ? 'opens' : ''}` }, picture);
  add(parent, box);
  addCursor(box, {
    title,
    count: positions.length,
    under: (event) => Math.max(0, Math.min(end, Math.round(x.invert(d3.pointer(event, picture)[0])))),
    show(row) {
      showAt(cursor, x(row), 0);
      const texts = bands.map((band, at) => (values[at].textContent = band.describe(row)));
      return `${axis.text(row)}: ${texts.join('; ')}`;
    },
    open,
    openText: 'See readings',
  });
}
