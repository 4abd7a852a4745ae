// The clustered rows as points.
import { cell, findRow, nameOf, rowLabel, rowText } from '../common/answer.js';
import { add, canvas, hint, html, svg } from '../common/dom.js';
import { shorten } from '../common/text.js';
import { addCursor, openRowText, showAt } from './cursor.js';
import { membersOf, styleOf, symbol } from './palette.js';

const HEIGHT = 220;
const MARGIN = 20;
const MOST_POINTS = 2000;
// The pointer takes the nearest point within this distance.
const REACH = 24;

/**
 * Places are found by label, since an answer may have only some rows. A station that was added later may have none.
 *
 * @type {(scene: Scene, factor: Factor) => number[][] | undefined}
 */
export function coordinates({ definition }, factor) {
  const mode = definition?.modes.find((each) => each.name === factor.mode);
  if (!mode?.coordinates) return undefined;
  const byLabel = new Map(mode.coordinates.map((place, at) => [mode.labels[at] ?? String(at), place]));
  const places = d3.range(factor.shape[0]).map((row) => byLabel.get(rowLabel(factor, row)) ?? []);
  return places.every((place) => place.length) ? places : undefined;
}

/**
 * The first pattern is mostly what all rows share, so the next two place them.
 * @type {(factor: Factor) => number[][]}
 */
function placesByWeights(factor) {
  const last = factor.shape[1] - 1;
  const columns = [Math.max(0, Math.min(1, last - 1)), Math.min(2, last)];
  return d3.range(factor.shape[0]).map((row) => columns.map((column) => cell(factor, row, column)));
}

/** @type {(values: number[], isMap: boolean) => Span} */
function extent(values, isMap) {
  const [least = 0, low = 0, high = 0, most = 0] = [0, 0.05, 0.95, 1].map((share) => d3.quantile(values, share));
  // An outlier's weight would press the other rows into a corner, so it is drawn at the edge.
  return isMap || low === high
    ? [least, most]
    : [Math.max(least, low - (high - low)), Math.min(most, high + (high - low))];
}

/** @type {(scene: Scene, factor: Factor, rows: number[], width: number) => number[][]} */
function pixels(scene, factor, rows, width) {
  const onMap = coordinates(scene, factor);
  const places = onMap ?? placesByWeights(factor);
  const extents = [0, 1].map((axis) =>
    extent(
      rows.map((row) => places[row][axis]),
      Boolean(onMap),
    ),
  );
  const sizes = [width, HEIGHT];
  const scales = extents.map(([low, high], axis) => (sizes[axis] - 2 * MARGIN) / (high - low || 1e-9));
  return places.map((place) =>
    extents.map(([low, high], axis) => {
      const offset = Math.max(low, Math.min(high, place[axis])) - (low + high) / 2;
      // One scale for both axes keeps a map's shape.
      return sizes[axis] / 2 + (axis ? -1 : 1) * offset * (onMap ? Math.min(...scales) : scales[axis]);
    }),
  );
}

/** @type {(parent: HTMLElement, scene: Scene, factor: Factor, clusters: number[], firmness: Score[] | undefined) => void} */
export function clusterMap(parent, scene, factor, clusters, firmness) {
  const width = parent.clientWidth;
  const marked = findRow(factor, scene.mark);
  const every = Math.ceil(clusters.length / MOST_POINTS);
  const rows = membersOf(clusters).flatMap(([, members]) =>
    members.filter((row, at) => at % every === 0 || row === marked),
  );
  const points = pixels(scene, factor, rows, width);
  const cursor = svg('circle', { class: 'ring', r: 9, visibility: 'hidden' });
  const picture = canvas(
    width,
    HEIGHT,
    svg('rect', { class: 'ground', width, height: HEIGHT, rx: 6 }),
    rows.map((row) => symbol(scene.colours, clusters[row], points[row], rows.length > 100 ? 26 : 70)),
    cursor,
  );
  if (rows.includes(marked)) {
    const toLeft = points[marked][0] > width / 2;
    const name = shorten(rowText(factor, marked), 20);
    const length = 10 + 7.5 * name.length;
    const left = toLeft ? -14 - length : 14;
    add(
      picture,
      svg(
        'g',
        { class: 'marked', transform: `translate(${points[marked]})` },
        svg('circle', { r: 10 }),
        svg('rect', { class: 'tag', x: left, y: -9, width: length, height: 18, rx: 4 }),
        svg('text', { x: left + length / 2, y: 4, 'text-anchor': 'middle' }, name),
      ),
    );
  }
  const box = html('div', { class: 'cluster-map opens' }, picture);
  add(parent, box, every > 1 && hint(`One row in ${every} is drawn. Find shows any other.`));
  addCursor(box, {
    title: 'Clusters',
    count: rows.length,
    under(event) {
      const [x, y] = d3.pointer(event, picture);
      const distances = rows.map((row) => Math.hypot(points[row][0] - x, points[row][1] - y));
      const nearest = d3.minIndex(distances);
      return distances[nearest] <= REACH ? nearest : undefined;
    },
    show(at) {
      const row = rows[at];
      showAt(cursor, points[row][0], points[row][1]);
      const firm = firmness?.[row]?.toFixed(2);
      return `${rowText(factor, row)}: ${styleOf(scene.colours, clusters[row]).name}${firm ? `, firmness ${firm}` : ''}`;
    },
    open: (at) => scene.pickRow(nameOf(factor, rows[at])),
    openText: openRowText(scene),
  });
}
