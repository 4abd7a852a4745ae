// The marks on an axis that has a place for each slice, and none for the time between them.
import { calendarTicks } from '../common/time.js';

/** @typedef {ReturnType<typeof import('../common/answer.js').sliceAxis>} SliceAxis */

// Time with no slice is a break if it is this many times the usual distance between two slices.
const BREAK_STEPS = 2.5;
// A hole of this share of the whole span would leave the rest with too few ticks.
const LONG_HOLE = 0.05;

/**
 * The rows that do not follow on from the row before.
 * @type {(axis: SliceAxis) => number[]}
 */
export function breaksOf({ positions, indices }) {
  const rows = d3.range(1, positions.length);
  const usual = d3.median(rows, (row) => positions[row] - positions[row - 1]) ?? 0;
  return rows.filter(
    (row) => indices[row] > indices[row - 1] + 1 || positions[row] - positions[row - 1] > BREAK_STEPS * usual,
  );
}

/** @type {(axis: SliceAxis, breaks: number[], count: number) => {row: number, text: string}[]} */
export function sliceTicks({ positions, clock }, breaks, count) {
  const end = positions.length - 1;
  const length = positions[end] - positions[0];
  const holes = breaks.map((row) => positions[row] - positions[row - 1]).filter((hole) => hole > LONG_HOLE * length);
  const stretch = Math.min(100, length / (length - d3.sum(holes))) || 1;
  /** @type {(position: number) => number} */
  const rowAt = (position) => Math.min(end, d3.bisectLeft(positions, position));
  return calendarTicks(
    [positions[0], positions[end]],
    clock,
    Math.min(end + 1, count) * stretch,
    (position) => positions[rowAt(position)],
  ).map(({ position, text }) => ({ row: rowAt(position), text }));
}
