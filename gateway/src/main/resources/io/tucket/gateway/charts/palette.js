// The look of each cluster.
import { NO_CLUSTER } from '../common/answer.js';
import { svg } from '../common/dom.js';

// Okabe and Ito's colours. With a shape of its own each, they also work without colour.
const COLOURS = [
  ['Blue', '#0072b2'],
  ['Orange', '#e69f00'],
  ['Green', '#009e73'],
  ['Pink', '#cc79a7'],
  ['Sky', '#56b4e9'],
  ['Red', '#d55e00'],
  ['Black', '#000000'],
  ['Olive', '#b8a800'],
];
// Below this firmness, a row is nearly as close to another cluster as to its own. The command's tables use the same.
const LOOSE = 0.1;

/** @type {(colours: number[], cluster: number) => {name: string, colour: string, shape: d3.SymbolType}} */
export function styleOf(colours, cluster) {
  const number = colours[cluster] ?? cluster;
  const [name, colour] = COLOURS[number % COLOURS.length];
  const round = Math.floor(number / COLOURS.length);
  return { name: round ? `${name} ${round + 1}` : name, colour, shape: d3.symbolsFill[number % d3.symbolsFill.length] };
}

/** @type {(colours: number[], cluster: number, place: number[], size: number) => SVGElement} */
export function symbol(colours, cluster, place, size) {
  const { colour, shape } = styleOf(colours, cluster);
  return svg('path', { d: d3.symbol(shape, size)() ?? '', fill: colour, transform: `translate(${place})` });
}

/**
 * A cluster's symbol and name, for use in text.
 * @type {(colours: number[], cluster: number) => Content}
 */
export function clusterName(colours, cluster) {
  return [
    svg('svg', { class: 'symbol', viewBox: '-8 -8 16 16', 'aria-hidden': 'true' }, symbol(colours, cluster, [0], 70)),
    styleOf(colours, cluster).name,
  ];
}

/**
 * A row that is alone in its cluster is not loose, and neither is a row of the only cluster.
 *
 * @type {(clusters: number[], firmness: Score[] | undefined, row: number) => boolean}
 */
export const isLoose = (clusters, firmness, row) =>
  (firmness?.[row] ?? LOOSE) < LOOSE &&
  clusters.indexOf(clusters[row]) !== clusters.lastIndexOf(clusters[row]) &&
  clusters.some((other) => other !== NO_CLUSTER && other !== clusters[row]);

/**
 * The rows of each cluster, in the clusters' order.
 * @type {(clusters: number[], rows?: number[]) => [number, number[]][]}
 */
export const membersOf = (clusters, rows = d3.range(clusters.length)) =>
  d3.sort(
    d3.groups(rows, (row) => clusters[row]).filter(([cluster]) => cluster !== NO_CLUSTER),
    ([cluster]) => cluster,
  );
