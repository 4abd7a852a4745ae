// The readings of a few sensors over time.
import { timeChart } from '../charts/time-chart.js';
import { modesOf, sensorText } from '../common/answer.js';
import { add, hint, html, svg } from '../common/dom.js';
import { quantity } from '../common/text.js';
import { unitText } from './slice-table.js';

/** @type {(name: string, sample: SVGElement) => HTMLElement} */
const legendEntry = (name, sample) =>
  html('span', {}, svg('svg', { viewBox: '0 -5 18 10', 'aria-hidden': 'true' }, sample), name);

const legend = () =>
  html(
    'div',
    { class: 'row legend' },
    legendEntry('Reading', svg('path', { class: 'line reading', d: 'M1,0H17' })),
    legendEntry('Model', svg('path', { class: 'line model', d: 'M1,0H17' })),
    legendEntry('Filled gap', svg('circle', { class: 'filled', cx: 9, r: 3 })),
  );

/** @type {(body: HTMLElement, scene: Scene, readings: import('./readings.js').OpenReadings) => void} */
export function drawSeries(body, scene, { series, axis, at, sensors }) {
  const modes = modesOf(scene.answer);
  // A band is named by what sets it apart from the others.
  const free = d3.range(modes.length).filter((mode) => series.length === 1 || !sensors?.has(modes[mode]));
  const uncovered = series.some(({ model }) => model.some(Number.isNaN));
  add(
    body,
    hint([
      'Where the two lines part, the sensor did something that the patterns do not explain.',
      uncovered && ' The model covers only the chosen slices and rows that have data.',
    ]),
    legend(),
  );
  timeChart(body, {
    title: 'Readings',
    axis,
    scaled: true,
    height: Math.max(84, 260 / series.length),
    shaded: at && [at[0] - axis.indices[0], at[1] - axis.indices[0]],
    bands: series.map(({ labels, values, model, filled }) => ({
      title:
        sensorText(
          free.map((mode) => modes[mode]),
          free.map((mode) => labels[mode]),
        ) + unitText(scene, labels),
      lines: [
        { kind: 'model', values: model },
        { kind: 'reading', values },
      ],
      filled,
      describe: (row) => `${filled[row] ? 'filled ' : ''}${quantity(values[row])}, model ${quantity(model[row])}`,
    })),
  });
}
