// Loads the readings that a view opens, and puts the model's values beside them.
import { sliceAxis } from '../common/answer.js';
import { api } from './api.js';
import { modelOf } from './model-values.js';
import { chosenLabels } from './view-query.js';

/**
 * @typedef {object} Series
 * @property {string[]} labels
 * @property {number[]} values
 * @property {number[]} model
 * @property {boolean[]} filled
 *
 * @typedef {object} OpenReadings
 * @property {Query} query
 * @property {Map<string, string> | undefined} sensors absent for the table of one slice
 * @property {Span | undefined} at the slices that it is about
 * @property {ReturnType<typeof sliceAxis>} axis
 * @property {Series[]} series
 * @property {string[]} warnings
 */

export const MOST_SERIES = 16;
// The most that one query for readings returns is twice this.
const MOST_CELLS = 2 ** 21;
const CONTEXT_SLICES = 72;

/** @type {(show: Map<string, string>, view: View, network: Network) => number} */
export const seriesCount = (show, view, network) =>
  network.modes.reduce((count, { name }) => count * (show.has(name) ? 1 : chosenLabels(view, network, name).length), 1);

/**
 * Picks one row of further modes, until few enough sensors are left to draw.
 * @type {(show: Map<string, string>, view: View, network: Network, answer: Decomposition, slices: number) => Map<string, string>}
 */
function narrow(show, view, network, answer, slices) {
  const narrowed = new Map(show);
  const modes = network.modes.map((mode) => mode.name);
  const worst = answer.sensors?.worst.find(({ labels }) =>
    modes.every((mode, at) => (show.get(mode) ?? labels[at]) === labels[at]),
  );
  for (const mode of modes.filter((each) => !show.has(each)))
    if (seriesCount(narrowed, view, network) > Math.min(MOST_SERIES, MOST_CELLS / slices))
      narrowed.set(mode, worst?.labels[modes.indexOf(mode)] ?? chosenLabels(view, network, mode)[0]);
  return narrowed;
}

/** @type {(at: QueryRange, network: Network, signal: AbortSignal) => Promise<Span | undefined>} */
async function indicesOf(at, network, signal) {
  const { fromIndex, toIndex } =
    at.fromIndex !== undefined && at.toIndex !== undefined
      ? at
      : await api.ask({ network: network.name, kind: 'timeline', points: 1, ...at }, signal);
  return fromIndex === undefined || toIndex === undefined ? undefined : [fromIndex, toIndex];
}

/** @type {(view: View, at: Span | undefined, answer: Decomposition) => Span} */
function wantedSlices(view, at, answer) {
  if (!view.at) return [answer.fromIndex, answer.toIndex];
  if (!at) return [0, 0];
  return view.show ? [at[0] - CONTEXT_SLICES, at[1] + CONTEXT_SLICES] : [at[0], at[0] + 1];
}

/** @type {(readings: Readings, indices: number[], skipped: number, answer: Decomposition) => Series[]} */
function seriesOf({ labels, values, observed }, indices, skipped, answer) {
  const sensors = labels.reduce(
    (all, own) => all.flatMap((sensor) => own.map((label) => [...sensor, label])),
    /** @type {string[][]} */ ([[]]),
  );
  const model = modelOf(answer);
  return sensors.map((sensor, at) => {
    const own = model(sensor);
    /** @type {(row: number) => number} */
    const value = (row) => values.values[(row + skipped) * sensors.length + at] ?? NaN;
    return {
      labels: sensor,
      values: indices.map((_, row) => value(row)),
      model: indices.map((index, row) => own(index, value(row - 1))),
      filled: indices.map((_, row) => !observed.values[(row + skipped) * sensors.length + at]),
    };
  });
}

/** @type {(view: View, network: Network, answer: Decomposition, signal: AbortSignal) => Promise<OpenReadings>} */
export async function loadReadings(view, network, answer, signal) {
  const at = view.at && (await indicesOf(view.at, network, signal));
  const [from, to] = wantedSlices(view, at, answer);
  const fromIndex = Math.max(from, network.status.fromIndex);
  // The answer may be newer than the status.
  const toIndex = Math.min(to, Math.max(network.status.toIndex, answer.toIndex));
  const sensors = view.show && narrow(view.show, view, network, answer, toIndex - fromIndex);
  const select = new Map(view.select);
  sensors?.forEach((label, mode) => select.set(mode, [label]));
  /** @type {Query} */
  const query = { network: network.name, kind: 'readings', fromIndex, toIndex, select: Object.fromEntries(select) };
  // A model of changes needs the reading before the first.
  const first = answer.transform?.endsWith('diff') ? Math.max(network.status.fromIndex, fromIndex - 1) : fromIndex;
  const reply = fromIndex < toIndex ? await api.ask({ ...query, fromIndex: first }, signal) : undefined;
  const start = reply?.fromIndex ?? fromIndex;
  const indices = d3.range(Math.max(start, fromIndex), reply?.toIndex ?? 0);
  const skipped = Math.max(0, fromIndex - start);
  return {
    query,
    sensors,
    at,
    axis: sliceAxis(reply?.readings?.times.slice(skipped) ?? [], indices),
    series: reply?.readings && indices.length ? seriesOf(reply.readings, indices, skipped, answer) : [],
    warnings: reply?.warnings ?? [],
  };
}
