// The time factor.
import { breaksOf } from '../charts/slice-ticks.js';
import { timeChart } from '../charts/time-chart.js';
import { cell, timeAxis } from '../common/answer.js';
import { percent, weight } from '../common/text.js';

/**
 * Draws vectors with a value for each of the answer's slices.
 * @type {(parent: HTMLElement, scene: Scene, title: string, patterns: {title: string, values: number[]}[], height: number) => void}
 */
export function drawPatterns(parent, { answer, openSlice }, title, patterns, height) {
  const axis = timeAxis(answer);
  timeChart(parent, {
    title,
    axis,
    height,
    bands: patterns.map(({ title, values }) => ({
      title,
      lines: [{ kind: 'pattern', values }],
      describe: (row) => weight(values[row]),
    })),
    open: openSlice && ((row) => openSlice(axis.indices[row])),
  });
}

/** @type {(scene: Scene) => Card[]} */
export function patternCards(scene) {
  const [factor] = scene.answer.factors;
  if (!factor.values.length) return [];
  const energy = d3.sum(factor.strengths, (strength) => strength ** 2) || 1;
  const patterns = factor.strengths.map((strength, column) => ({
    title: `Pattern ${column + 1}, ${percent(strength ** 2 / energy)}`,
    values: d3.range(factor.shape[0]).map((row) => cell(factor, row, column)),
  }));
  const gaps = breaksOf(timeAxis(scene.answer)).length
    ? ' Time with no chosen slice takes no room, and a dashed line marks it.'
    : '';
  return [
    {
      title: 'Time patterns',
      hint: `The model of every sensor is a mix of these courses in time, and each says what share of the model it makes up.${gaps}`,
      draw: (body) => drawPatterns(body, scene, 'Time patterns', patterns, 44),
    },
  ];
}
