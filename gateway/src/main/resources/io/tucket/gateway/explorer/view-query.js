// Fits a view to its network, and makes its query.
import { some } from '../common/text.js';
import { writeRange } from './flag-values.js';
import { NO_CLOCK, firstRange, hasEnd, lastOf, spanIn } from './network.js';
import { unusable } from './url.js';

const DEFAULT_CLUSTERS = 3;
export const DEFAULT_CP = 3;

/** @type {(network: Network, mode: string, label?: string) => string | undefined} */
function lacking({ modes }, mode, label) {
  const labels = modes.find((each) => each.name === mode)?.labels;
  if (!labels)
    return `the network's modes are ${some(
      modes.map((each) => each.name),
      6,
    )}`;
  return label === undefined || labels.includes(label) ? undefined : `there is no such ${mode}`;
}

/**
 * Leaves out what the network cannot do, and says so.
 * @type {(wanted: View, network: Network) => {view: View, problems: string[]}}
 */
export function fitView(wanted, network) {
  const view = { ...wanted, network: network.name };
  /** @type {string[]} */
  const problems = [];
  /** @type {(setting: string, cause: string | false | undefined) => boolean} */
  const usable = (setting, cause) => !(cause && problems.push(unusable(setting, cause)));
  const noClock = !network.clock && NO_CLOCK;

  for (const name of /** @type {const} */ (['range', 'pin', 'zoom', 'at'])) {
    const range = view[name] ?? {};
    const setting = range.last ? `last=${range.last}` : `${name}=${writeRange(range)}`;
    if ((range.from || range.to || typeof range.last === 'string') && !usable(setting, noClock)) delete view[name];
  }
  for (const range of [view.range, view.pin, view.zoom]) {
    const years = [range?.fromIndex ?? 0, range?.toIndex ?? 0];
    if (network.clock && years.every((year) => Math.abs(year - new Date(network.history[1]).getUTCFullYear()) < 30))
      problems.push(
        `The address has ${years.join('..')}, which counts slices. For years, write ${years.join('-01..')}-01.`,
      );
  }
  for (const name of /** @type {const} */ (['weekdays', 'hours', 'months']))
    if (view[name] && !usable(name, noClock)) delete view[name];
  if (view.zoom) {
    const [from, to] = spanIn(view.zoom, network);
    const outside = (to <= network.history[0] || from >= network.history[1]) && 'it lies outside the history';
    if (!usable(`zoom=${writeRange(view.zoom)}`, outside)) delete view.zoom;
  }
  const count = network.modes.length + 1;
  if (view.ranks && !usable(`ranks=${view.ranks}`, view.ranks.length !== count && `it must have ${count} numbers`))
    delete view.ranks;
  const { clusterMode, mark } = view;
  if (clusterMode && clusterMode !== 'time' && !usable(`cluster-mode=${clusterMode}`, lacking(network, clusterMode)))
    delete view.clusterMode;
  if (mark && !usable(`mark=${mark.mode}=${mark.label}`, lacking(network, mark.mode, mark.label))) delete view.mark;

  const show = [...(view.show ?? [])].filter(([mode, label]) =>
    usable(`show=${mode}=${label}`, lacking(network, mode, label)),
  );
  view.show = show.length ? new Map(show) : undefined;
  view.select = new Map();
  wanted.select?.forEach((labels, mode) => {
    const known = new Set(network.modes.find((each) => each.name === mode)?.labels);
    const unknown = labels.filter((label) => !known.has(label));
    if (unknown.length) usable(`select=${mode}=${unknown}`, lacking(network, mode, unknown[0]));
    if (unknown.length < labels.length)
      view.select?.set(
        mode,
        [...new Set(labels)].filter((label) => known.has(label)),
      );
  });

  // Following keeps a range's length, unless the range is open and so grows by itself.
  if (view.follow && view.range && hasEnd(view.range)) view.range = lastOf(spanIn(view.range, network), network);
  return { view, problems };
}

/** @type {(view: View, network: Network, mode: string) => string[]} */
export const chosenLabels = (view, { modes }, mode) =>
  view.select?.get(mode) ?? modes.find((each) => each.name === mode)?.labels ?? [];

/**
 * A single row makes no clusters, and there are never more clusters than rows.
 * @type {(view: View, network: Network) => number | 'auto' | undefined}
 */
function clustersOf(view, network) {
  const mode = view.clusterMode ?? network.modes[0].name;
  const rows = mode === 'time' ? Infinity : chosenLabels(view, network, mode).length;
  const { clusters = rows > 2 ? Math.min(DEFAULT_CLUSTERS, rows - 1) : 0 } = view;
  if (rows < 2 || clusters === 0) return undefined;
  return clusters === 'auto' ? clusters : Math.min(clusters, rows);
}

/** @type {(view: View) => boolean} */
export const isComparedWithItself = ({ pin, range }) =>
  Boolean(pin && range && !range.last && writeRange(pin) === writeRange(range));

/**
 * The part of a query that every kind takes.
 * @type {(view: View, network: Network) => Query}
 */
export const rangeQuery = ({ range, select }, network) => ({
  network: network.name,
  ...(range ?? firstRange(network)),
  select: select?.size ? Object.fromEntries(select) : undefined,
});

/** @type {(view: View, network: Network) => Query} */
export function decompositionQuery(view, network) {
  const { ranks, weekdays, hours, months, center, exact, cp = DEFAULT_CP } = view;
  const clusters = clustersOf(view, network);
  return {
    ...rangeQuery(view, network),
    ranks,
    weekdays,
    hours,
    months,
    center: center || undefined,
    exact: exact || undefined,
    scores: true,
    clusters,
    clusterMode: clusters ? view.clusterMode : undefined,
    cp: cp || undefined,
    compareTo: isComparedWithItself(view) ? undefined : view.pin,
  };
}
