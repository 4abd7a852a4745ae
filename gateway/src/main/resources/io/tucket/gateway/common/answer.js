// Reads rows and slices out of an answer.
import { counted } from './text.js';
import { DAY, positionOf, timeText } from './time.js';

/** The cluster of a row with no data. */
export const NO_CLUSTER = -1;

/**
 * @param {Answer | undefined} answer
 * @returns {answer is Decomposition}
 */
export const isDecomposition = (answer) => Boolean(answer?.core);

/** @type {(factor: Factor, row: number, column: number) => number} */
export const cell = (factor, row, column) => factor.values[row * factor.shape[1] + column];

/** @type {(factor: Factor, row: number) => string} */
export const rowLabel = (factor, row) => factor.labels[row] ?? String(row);

/**
 * A row that has only a number is called after its mode.
 * @type {(row: RowName) => string}
 */
export const displayName = ({ mode, label }) => (/^mode\d$/.test(mode) ? `${mode} ${label}` : label);

/**
 * Counts rows, and calls them by their mode's name if its plural is known.
 * @type {(count: number, mode: string) => string}
 */
export const rowCount = (count, mode) => counted(count, ['station', 'feature'].includes(mode) ? mode : 'row');

/** @type {(factor: Factor, row: number) => RowName} */
export const nameOf = (factor, row) => ({ mode: factor.mode, label: rowLabel(factor, row) });

/** @type {(factor: Factor, row: number) => string} */
export const rowText = (factor, row) => displayName(nameOf(factor, row));

/** @type {(modes: string[], labels: string[]) => string} */
export const sensorText = (modes, labels) =>
  labels.map((label, at) => displayName({ mode: modes[at], label })).join(' / ');

/**
 * The names of the modes but time.
 * @type {(answer: Decomposition) => string[]}
 */
export const modesOf = (answer) => answer.factors.slice(1).map((factor) => factor.mode);

/** @type {(modes: string[], labels: string[], mark: RowName | undefined) => boolean} */
export const hasRow = (modes, labels, mark) => Boolean(mark && labels[modes.indexOf(mark.mode)] === mark.label);

/**
 * The row with this name, or -1.
 * @type {(factor: Factor, name: RowName | undefined) => number}
 */
export const findRow = (factor, name) =>
  name?.mode === factor.mode ? d3.range(factor.shape[0]).findIndex((row) => rowLabel(factor, row) === name.label) : -1;

/**
 * The slice of each row of the time factor.
 * @type {(answer: Decomposition) => number[]}
 */
const sliceIndices = (answer) => (answer.runs ?? [answer]).flatMap((run) => d3.range(run.fromIndex, run.toIndex));

/**
 * Where slices lie and what they are called.
 *
 * @param {string[]} times empty if the network has no clock
 * @param {number[]} indices
 */
export function sliceAxis(times, indices) {
  const clock = times.length > 0;
  const positions = clock ? times.map(positionOf) : indices;
  const dates = positions.every((position) => position % DAY === 0);
  /** @type {(row: number) => string} */
  const text = (row) => (clock ? timeText(positions[row], dates) : `slice ${indices[row]}`);
  return { clock, positions, indices, text };
}

/** @type {WeakMap<Decomposition, ReturnType<typeof sliceAxis>>} */
const axes = new WeakMap();

/**
 * Many charts share one axis, and a long range's takes a while to read.
 * @param {Decomposition} answer
 */
export function timeAxis(answer) {
  const axis = axes.get(answer) ?? sliceAxis(answer.factors[0].labels, sliceIndices(answer));
  axes.set(answer, axis);
  return axis;
}
