// What the model misses, and the means that centring took off.
import { barList, topRows } from '../charts/row-names.js';
import { hasRow, modesOf, rowText, sensorText } from '../common/answer.js';
import { add, html } from '../common/dom.js';
import { quantity, some } from '../common/text.js';

/** @type {(scene: Scene, factor: Factor) => Card[]} */
function oddRows(scene, factor) {
  const { residuals, leverages } = factor;
  if (!residuals?.some((residual) => residual !== null)) return [];
  const telling = factor.leveragesForced ? undefined : leverages;
  const missed = `A high residual means that the model misses it${scene.answer.residualsEstimated ? ', by an estimate' : ''}.`;
  return [
    {
      title: factor === scene.answer.factors[0] ? 'Oddest times' : `Oddest by ${factor.mode}`,
      hint: missed + (telling ? ' A high leverage means that the model bends to fit it.' : ''),
      draw: (body) =>
        add(
          body,
          topRows(scene, factor, { title: 'Residual', scores: residuals }),
          telling && topRows(scene, factor, { title: 'Leverage', scores: telling }),
        ),
    },
  ];
}

/** @type {(scene: Scene) => Card[]} */
function oddSensors({ answer, mark, openSensor }) {
  const modes = modesOf(answer);
  // With one mode besides time, the sensors are that mode's rows.
  if (!answer.sensors?.worst.length || modes.length < 2) return [];
  const bars = answer.sensors.worst.map(({ labels, residual }) => ({
    name: sensorText(modes, labels),
    score: residual,
    text: d3.format('.3r')(residual),
    marked: hasRow(modes, labels, mark),
    open: openSensor && (() => openSensor(labels)),
  }));
  return [
    {
      title: 'Oddest sensors',
      kind: 'sensors',
      hint: 'These single sensors fit the model worst. One far ahead of the rest may be faulty.',
      draw: (body) => add(body, barList('Residual', bars)),
    },
  ];
}

/** @type {(scene: Scene) => Card[]} */
export const oddCards = (scene) => [
  ...scene.answer.factors.slice(0, 2).flatMap((factor) => oddRows(scene, factor)),
  ...oddSensors(scene),
];

/** @type {(scene: Scene) => Card[]} */
export function meansCards({ answer }) {
  const { means } = answer;
  if (!means) return [];
  const features = answer.factors[answer.factors.length - 1];
  const [count] = features.shape;
  const texts = d3.range(count).map((row) => {
    const mean = d3.mean(d3.range(row, means.values.length, count), (cell) => means.values[cell]);
    return `${rowText(features, row)} ${quantity(mean)}`;
  });
  return [
    {
      title: 'Means',
      hint: `The patterns are deviations from each sensor's mean. These are the means by ${features.mode}.`,
      draw: (body) => add(body, html('p', {}, some(texts, 100))),
    },
  ];
}
