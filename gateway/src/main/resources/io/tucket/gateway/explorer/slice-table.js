// The readings of all sensors in one slice.
import { hasRow, modesOf, rowLabel, sensorText } from '../common/answer.js';
import { add, hint, html } from '../common/dom.js';
import { quantity, whole } from '../common/text.js';
import { list } from '../charts/list.js';

const MOST_LISTED = 300;
const COLUMNS = [
  { name: 'Sensor' },
  { name: 'Reading', kind: 'number' },
  { name: 'Model', kind: 'number' },
  { name: 'Difference', kind: 'number' },
];

/**
 * The unit that the files named for a sensor's feature, in brackets.
 * @type {(scene: Scene, labels: string[]) => string}
 */
export function unitText({ definition }, labels) {
  const unit = new Map(Object.entries(definition?.files?.units ?? {})).get(labels[labels.length - 1]);
  return unit ? ` (${unit})` : '';
}

/**
 * It has no more decimals than the two values.
 * @type {(value: number, model: number) => string}
 */
function difference(value, model) {
  const unit = 10 ** (Math.floor(Math.log10(Math.max(Math.abs(value), Math.abs(model)) || 1)) - 3);
  const rounded = Math.round((value - model) / unit) * unit;
  return (rounded > 0 ? '+' : '') + quantity(rounded);
}

/**
 * Features have units of their own, so a miss counts as a share of its feature's scale.
 * @type {(series: import('./readings.js').Series[], answer: Decomposition) => (one: import('./readings.js').Series) => number}
 */
function missSize(series, { scaling, transform, factors }) {
  const features = factors[factors.length - 1];
  // A scale for each sensor, or one of transformed values, is of no use here. The feature's mean size stands in.
  const scales =
    transform || scaling?.shape
      ? d3.rollup(
          series,
          (group) => d3.mean(group, (one) => Math.abs(one.model[0])),
          (one) => one.labels[one.labels.length - 1],
        )
      : new Map(scaling?.scale.map((scale, row) => [rowLabel(features, row), scaling.scale.length > 1 ? scale : 1]));
  return ({ labels, values, model, filled }) => {
    const scale = scales.get(labels[labels.length - 1]);
    return filled[0] ? -1 : Math.abs(values[0] - model[0]) / (scale || 1) || 0;
  };
}

/** @type {(body: HTMLElement, scene: Scene, readings: import('./readings.js').OpenReadings, open: (labels: string[]) => void) => void} */
export function drawSliceTable(body, scene, { series }, open) {
  const modes = modesOf(scene.answer);
  const miss = missSize(series, scene.answer);
  const listed = d3
    .sort(series, (one) => -miss(one))
    .filter((one, at) => at < MOST_LISTED || hasRow(modes, one.labels, scene.mark))
    .slice(0, 2 * MOST_LISTED);
  const lines = listed.map(({ labels, values: [value], model: [model], filled: [filled] }) => ({
    key: JSON.stringify(labels),
    name: sensorText(modes, labels) + unitText(scene, labels),
    cells: [
      filled && Number.isFinite(value)
        ? html('span', { class: 'was-filled' }, `filled ${quantity(value)}`)
        : quantity(value),
      quantity(model),
      filled ? '' : difference(value, model),
    ],
    marked: hasRow(modes, labels, scene.mark),
    open: () => open(labels),
  }));
  add(
    body,
    hint(
      'The largest misses come first, by the size of their own feature, and filled gaps last. Pick one to see its course.',
    ),
    list(COLUMNS, lines),
    series.length > listed.length &&
      hint(`${whole(listed.length)} of ${whole(series.length)} sensors are listed. The CSV has all.`),
  );
}
