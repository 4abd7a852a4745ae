// What an answer's decomposition gives for a sensor, in the readings' units.
import { cell, rowLabel, timeAxis } from '../common/answer.js';

/**
 * The core times one row of each factor but time. It leaves a weight for each time pattern.
 * @type {(answer: Decomposition, rows: number[]) => number[]}
 */
function timeWeights({ core, factors }, rows) {
  let { values } = core;
  for (let mode = factors.length - 1; mode > 0; mode--) {
    const rank = core.shape[mode];
    const folded = new Array(values.length / rank).fill(0);
    values.forEach(
      (value, at) => (folded[Math.floor(at / rank)] += value * cell(factors[mode], rows[mode - 1], at % rank)),
    );
    values = folded;
  }
  return values;
}

/** @type {(transform: string | undefined, value: number, previous: number) => number} */
function undo(transform, value, previous) {
  if (transform === 'log') return Math.exp(value);
  // The model is then one of changes, so it goes on from the reading before, as an alert's expectation does.
  if (transform === 'diff') return previous + value;
  return transform === 'logdiff' ? previous * Math.exp(value) : value;
}

/**
 * Returns a function of a sensor's labels. Its model gives NaN for a sensor or a slice that the answer does not cover.
 *
 * @type {(answer: Decomposition) => (labels: string[]) => (index: number, previous: number) => number}
 */
export function modelOf(answer) {
  const [time, ...factors] = answer.factors;
  const rowOfLabel = factors.map(
    (factor) => new Map(d3.range(factor.shape[0]).map((row) => [rowLabel(factor, row), row])),
  );
  const { indices } = timeAxis(answer);
  const { scaling = { offset: [0], scale: [1] }, means, transform } = answer;
  return (labels) => {
    const rows = labels.map((label, mode) => rowOfLabel[mode].get(label) ?? -1);
    if (rows.some((row, mode) => row < 0 || factors[mode].observedShares?.[row] === 0)) return () => NaN;
    const sensor = rows.reduce((flat, row, mode) => flat * factors[mode].shape[0] + row, 0);
    // The scaling has one entry for all sensors, for each feature or for each sensor.
    const entry = sensor % scaling.scale.length;
    const offset = (means ? means.values[sensor] : scaling.offset[entry]) ?? NaN;
    const weights = timeWeights(answer, rows);
    return (index, previous) => {
      const row = d3.bisectLeft(indices, index);
      if (indices[row] !== index) return NaN;
      const scaled = d3.sum(weights, (weight, column) => weight * cell(time, row, column));
      return undo(transform, offset + scaling.scale[entry] * scaled, previous);
    };
  };
}
