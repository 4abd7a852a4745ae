// Who is in which cluster, and in a comparison who went where.
import { clusterMap, coordinates } from '../charts/cluster-map.js';
import { clusterName, isLoose, membersOf } from '../charts/palette.js';
import { rowNames } from '../charts/row-names.js';
import { NO_CLUSTER, findRow, rowCount, timeAxis } from '../common/answer.js';
import { add, hint, html } from '../common/dom.js';
import { capital, some } from '../common/text.js';
import { rangeText } from '../common/time.js';
import { hasMoved } from './comparison-cards.js';

/** @type {(heading: Content, names: Content) => HTMLElement} */
const group = (heading, names) => html('div', { class: 'group' }, html('h3', {}, heading), names);

/** @type {(body: HTMLElement, scene: Scene, factor: Factor, clusters: number[], firmness: Score[] | undefined) => void} */
function drawClustering(body, scene, factor, clusters, firmness) {
  const groups = membersOf(clusters);
  /** @type {(row: number) => boolean} */
  const loose = (row) => isLoose(clusters, firmness, row);
  const axis = factor === scene.answer.factors[0] ? timeAxis(scene.answer) : undefined;
  if (!axis) clusterMap(body, scene, factor, clusters, firmness);
  const lists = groups.map(([cluster, rows]) =>
    group(
      [
        clusterName(scene.colours, cluster),
        html('small', {}, `cluster ${cluster}, ${rowCount(rows.length, factor.mode)}`),
      ],
      axis
        ? hint(some(rows.map(axis.text), 30))
        : html(
            'div',
            { class: 'scroll', 'data-key': `members ${scene.colours[cluster] ?? cluster}` },
            rowNames(scene, factor, rows, loose),
          ),
    ),
  );
  add(body, html('div', { class: 'members' }, lists));
  const mean = d3.mean(firmness ?? []);
  // Firmness compares clusters, so it says nothing of a single one.
  if (mean === undefined || groups.length < 2) return;
  const dashes =
    !axis && clusters.some((_, row) => loose(row)) ? ' A dashed name is nearly as close to another cluster.' : '';
  add(body, hint(`Firmness is ${mean.toFixed(2)} on average, where 1 means well apart.${dashes}`));
}

/** @type {(body: HTMLElement, scene: Scene, factor: Factor, before: number[], after: number[]) => void} */
function drawChanges(body, scene, factor, before, after) {
  const rows = d3.range(after.length).filter((row) => before[row] !== NO_CLUSTER && after[row] !== NO_CLUSTER);
  const changed = rows.filter((row) => before[row] !== after[row]);
  const ways = d3.sort(
    d3.groups(changed, (row) => `${before[row]} ${after[row]}`).map(([, members]) => members),
    (members) => -members.length,
  );
  const lists = ways.map((members) =>
    group(
      [clusterName(scene.colours, before[members[0]]), ' → ', clusterName(scene.colours, after[members[0]])],
      rowNames(scene, factor, members),
    ),
  );
  const summary = `${changed.length || 'None'} of ${rowCount(rows.length, factor.mode)} changed cluster.`;
  const marked = findRow(factor, scene.mark);
  const stay =
    rows.includes(marked) &&
    !changed.includes(marked) &&
    group(['Stayed in ', clusterName(scene.colours, after[marked])], rowNames(scene, factor, [marked]));
  add(body, html('p', {}, summary), html('div', { class: 'scroll changes', 'data-key': 'changes' }, stay, lists));
}

/** @type {(scene: Scene) => Card[]} */
export function clusterCards(scene) {
  const { answer } = scene;
  const factor = answer.factors.find((each) => each.values.length && each.clusters?.some((one) => one !== NO_CLUSTER));
  const clusters = factor?.clusters;
  if (!clusters) return [];
  const isTime = factor === answer.factors[0];
  const placed = coordinates(scene, factor) ? 'by their coordinates' : 'by their weights in two patterns';
  /** @type {Card} */
  const own = {
    title: `Clusters by ${factor.mode}`,
    hint: `Rows of one colour behaved alike.${isTime ? '' : ` They are placed ${placed}.`}`,
    draw: (body) => drawClustering(body, scene, factor, clusters, factor.firmness),
  };
  const { comparison } = answer;
  const before = comparison?.clusters;
  const change = comparison?.modes.find((each) => each.mode === factor.mode);
  if (!comparison || !before?.some((one) => one !== NO_CLUSTER) || !change || !hasMoved(change)) return [own];
  return [
    {
      title: 'Clusters in the other range',
      hint: `${capital(rangeText(comparison))}. Each row has the same place in both pictures, so look for a change of colour.`,
      draw: (body) => drawClustering(body, scene, factor, before, comparison.firmness),
    },
    { ...own, title: 'Clusters in this range', hint: `${capital(rangeText(answer))}. ${own.hint}` },
    {
      title: 'Who went where',
      hint: 'Each heading names a cluster of the other range, and then the one that these rows are in now.',
      draw: (body) => drawChanges(body, scene, factor, before, clusters),
    },
  ];
}
