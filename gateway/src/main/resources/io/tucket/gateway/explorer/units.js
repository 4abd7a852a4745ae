// The round steps that a range's ends snap to.
import { DAY } from '../common/time.js';

/**
 * @typedef {object} Unit
 * @property {string} name in the plural
 * @property {number} length its mean on the axis
 * @property {(position: number) => number} floor
 * @property {(position: number, count: number) => number} offset
 */

// A unit that is narrower than this many pixels cannot be aimed at.
const LEAST_PIXELS = 4;
const MONTH = 2_629_746_000;

/** @type {(name: string, length: number, origin?: number) => Unit} */
const fixed = (name, length, origin = 0) => ({
  name,
  length,
  floor: (position) => origin + Math.floor((position - origin) / length) * length,
  offset: (position, count) => position + count * length,
});

/** @type {(name: string, length: number, interval: d3.TimeInterval) => Unit} */
const calendar = (name, length, interval) => ({
  name,
  length,
  floor: (position) => Number(interval.floor(new Date(position))),
  offset: (position, count) => Number(interval.offset(new Date(position), count)),
});

const MONTHS = calendar('months', MONTH, d3.utcMonth);
const CLOCK_UNITS = [
  fixed('seconds', 1000),
  fixed('minutes', 60_000),
  fixed('hours', 3_600_000),
  fixed('days', DAY),
  MONTHS,
  calendar('years', 12 * MONTH, d3.utcYear),
];

/** @type {(months: number, origin: number) => Unit} */
const severalMonths = (months, origin) => ({
  name: 'slices',
  length: months * MONTH,
  floor(position) {
    const passed = d3.utcMonth.count(new Date(origin), new Date(position));
    return MONTHS.offset(origin, Math.floor(passed / months) * months);
  },
  offset: (position, count) => MONTHS.offset(position, count * months),
});

/**
 * The finest first. None is shorter than a slice.
 * @type {(network: Network) => Unit[]}
 */
function unitsOf({ clock, step, history }) {
  if (!clock) return d3.range(10).map((power) => fixed(power ? `${10 ** power} slices` : 'slices', 10 ** power));
  const coarser = CLOCK_UNITS.filter((unit) => unit.length >= step);
  if (step > MONTH) return [severalMonths(step / MONTH, history[0])];
  return coarser[0].length === step ? coarser : [fixed('slices', step, history[0]), ...coarser];
}

/**
 * The finest unit that the pointer can choose.
 * @type {(network: Network, perPixel: number) => Unit}
 */
export function pointerUnit(network, perPixel) {
  const units = unitsOf(network);
  return units.find((unit) => unit.length >= LEAST_PIXELS * perPixel) ?? units[units.length - 1];
}

/**
 * Months for whole months, and otherwise a unit that suits the span's length.
 * @type {(network: Network, span: Span) => Unit}
 */
export function keyUnit(network, span) {
  const units = unitsOf(network);
  /** @type {(unit: Unit) => boolean} */
  const aligned = (unit) => span.every((end) => unit.floor(end) === end);
  if (units.includes(MONTHS) && aligned(MONTHS)) return MONTHS;
  const length = span[1] - span[0];
  const short = units.filter((unit) => !network.clock || unit.length <= DAY);
  return short.findLast((unit) => 2 * unit.length <= length || (network.clock && aligned(unit))) ?? units[0];
}

/** @type {(unit: Unit, position: number) => number} */
export function nearest(unit, position) {
  const below = unit.floor(position);
  const above = unit.offset(below, 1);
  return position - below < above - position ? below : above;
}

/** @type {(span: Span, history: Span) => Span} */
export const clip = (span, history) => [Math.max(span[0], history[0]), Math.min(span[1], history[1])];

/**
 * Moves a span by so many units, but not wholly out of the history.
 * @type {(span: Span, unit: Unit, count: number, history: Span) => Span}
 */
export function shift(span, unit, count, history) {
  const [from, to] = span.map((end) => unit.offset(end, count));
  const away = count > 0 ? from >= history[1] : to <= history[0];
  return away ? span : [from, to];
}

/**
 * The period of the same length just after a span, or just before it.
 * @type {(span: Span, direction: number, network: Network) => Span}
 */
export function neighbour(span, direction, network) {
  const length = span[1] - span[0];
  const byMonths = network.clock && keyUnit(network, span).length >= MONTH;
  const [unit, count] = byMonths ? [MONTHS, Math.round(length / MONTH)] : [fixed('', length), 1];
  return shift(span, unit, direction * count, network.history);
}
