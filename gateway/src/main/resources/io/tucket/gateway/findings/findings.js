// Lays out one answer, for the explorer and for reports.
import { heatmap } from '../charts/heatmap.js';
import { add, banner, html } from '../common/dom.js';
import { percent, sentence, whole } from '../common/text.js';
import { rangeText } from '../common/time.js';
import { cardRow } from './cards.js';
import { clusterCards } from './cluster-cards.js';
import { movementCards } from './comparison-cards.js';
import { cpCards } from './cp-cards.js';
import { meansCards, oddCards } from './odd-cards.js';
import { patternCards } from './pattern-cards.js';

/** @type {(answer: Decomposition) => HTMLElement} */
function tiles(answer) {
  const runs = answer.runs ?? [answer];
  const slices = d3.sum(runs, (run) => run.toIndex - run.fromIndex);
  const facts = [
    [answer.approximateEnds ? 'Range (ends approximate)' : 'Range', rangeText(answer)],
    ['Compared with', answer.comparison && rangeText(answer.comparison)],
    ['Slices', whole(slices) + (runs.length > 1 ? ` in ${whole(runs.length)} runs` : '')],
    ['Ranks', answer.ranks.join(' × ')],
    ['Relative error', percent(answer.relativeError)],
    ['Observed', percent(answer.observedShare)],
    ['Steps with a slice', (answer.coverage ?? 1) < 1 ? percent(answer.coverage ?? 1) : undefined],
    ['Transform', answer.transform],
    ['Exact', answer.exact === undefined ? undefined : answer.exact ? 'yes' : 'no'],
  ];
  return html(
    'dl',
    { class: 'tiles' },
    facts.map(([name, value]) => value && html('div', {}, html('dt', {}, name), html('dd', {}, value))),
  );
}

/** @type {(warnings: string[] | undefined) => Content} */
export const warningBanners = (warnings) => warnings?.map((text) => banner('warning', `Warning: ${sentence(text)}`));

/** @type {(scene: Scene) => Card[]} */
const weightCards = (scene) =>
  scene.answer.factors.slice(1).map((factor) => ({
    title: `Weights by ${factor.mode}`,
    hint: 'Each column is a pattern among these rows. Red rows rise with it, blue rows fall, and pale rows take little part.',
    draw: (body) => heatmap(body, scene, factor),
  }));

/** @type {(parent: HTMLElement, scene: Scene, alertCards?: Card[]) => void} */
export function drawFindings(parent, scene, alertCards = []) {
  const { answer } = scene;
  // A warning of the CP components stands beside them.
  const warnings = d3.group(answer.warnings ?? [], (text) => /^\d+ of the \d+ CP /.test(text));
  add(parent, tiles(answer), warningBanners(warnings.get(false)));
  if (!answer.factors[0].strengths.some((strength) => strength > 0)) {
    add(parent, banner('info', 'Nothing varies here, so there are no patterns.'));
    return cardRow(parent, [...alertCards, ...meansCards(scene)]);
  }
  const clusters = clusterCards(scene);
  if (answer.comparison) {
    cardRow(parent, clusters);
    cardRow(parent, movementCards(scene));
  }
  cardRow(parent, patternCards(scene));
  cardRow(parent, [...(answer.comparison ? [] : clusters), ...weightCards(scene)]);
  cardRow(parent, oddCards(scene));
  cardRow(parent, [...alertCards, ...meansCards(scene)]);
  add(parent, warningBanners(warnings.get(true)));
  cardRow(parent, cpCards(scene));
}
