// Each CP component as "this pattern, at these stations, in these features".
import { topRows } from '../charts/row-names.js';
import { rowText } from '../common/answer.js';
import { add, banner, html } from '../common/dom.js';
import { capital, percent, quantity, some } from '../common/text.js';
import { drawPatterns } from './pattern-cards.js';

// A row takes a real part in a component if its weight is at least this share of the largest.
const LEADING = 0.5;

/**
 * Names the rows that lead a vector, and those that go against them.
 * @type {(factor: Factor, values: Score[], preposition: string) => string}
 */
function phrase(factor, values, preposition) {
  const weights = values.map((value) => value ?? 0);
  const ranked = d3.sort(d3.range(weights.length), (row) => -Math.abs(weights[row]));
  const largest = weights[ranked[0]];
  const along = ranked.filter((row) => weights[row] / largest >= LEADING);
  const against = ranked.filter((row) => weights[row] / largest <= -LEADING);
  /** @type {(rows: number[]) => string} */
  const named = (rows) =>
    `${preposition} ${some(
      rows.map((row) => rowText(factor, row)),
      3,
    )}`;
  const all = along.length > 3 && along.length === values.filter((value) => value !== null).length;
  const lead = all ? `${preposition} every ${factor.mode}` : named(along);
  return `${largest < 0 ? 'reversed ' : ''}${lead}${against.length ? ` (and the opposite ${named(against)})` : ''}`;
}

/** @type {(body: HTMLElement, scene: Scene, component: CpComponent, title: string) => void} */
function drawComponent(body, scene, { vectors, cancels }, title) {
  const [, ...factors] = scene.answer.factors;
  const time = vectors[0].values;
  // A row with no data has only fills, so it is left out.
  const others = factors.map((factor, at) =>
    vectors[at + 1].values.map((value, row) => (factor.observedShares?.[row] === 0 ? null : value)),
  );
  const phrases = factors.map((factor, at) => phrase(factor, others[at], at === factors.length - 1 ? 'in' : 'at'));
  const cancelled = some(
    cancels.map((other) => String(other + 1)),
    cancels.length,
  );
  add(
    body,
    html('p', { class: 'summary' }, `This pattern, ${phrases.join(', ')}.`),
    cancels.length > 0 && banner('warning', `It largely cancels component ${cancelled}, so do not read it alone.`),
  );
  if (time.length) drawPatterns(body, scene, title, [{ title: 'Time', values: time.map((value) => value ?? NaN) }], 70);
  add(
    body,
    factors.map((factor, at) =>
      topRows(scene, factor, { title: capital(factor.mode), scores: others[at], format: '.2f' }),
    ),
  );
}

/** @type {(scene: Scene) => Card[]} */
export function cpCards(scene) {
  const { cp } = scene.answer;
  if (!cp) return [];
  return cp.components.flatMap((component, at) => {
    const title = `CP component ${at + 1}`;
    if (!component.weight) return [];
    return {
      title,
      kind: 'cp',
      hint: `One course in time, which each row follows as far as its bar says. Its weight is ${quantity(component.weight)}, and all components together have an error of ${percent(cp.relativeError)}.`,
      draw: (body) => drawComponent(body, scene, component, title),
    };
  });
}
