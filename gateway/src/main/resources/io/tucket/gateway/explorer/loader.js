// Loads all that a view shows, and keeps it up with the network's data.
import { isDecomposition } from '../common/answer.js';
import { ApiError, api, asApiError } from './api.js';
import { describeNetwork } from './network.js';
import { loadReadings } from './readings.js';
import { Resource } from './resource.js';
import { decompositionQuery, rangeQuery } from './view-query.js';

const POINTS = 600;
const BEHIND_MILLIS = 5000;

/** @typedef {{query: Query, answer: Answer, alerts: Answer}} Findings */

/** @type {(name: string, signal: AbortSignal) => Promise<Network>} */
async function loadNetwork(name, signal) {
  const { networks, message } = await api.ask({ network: name, kind: 'status' }, signal);
  const status = networks?.find((each) => each.network === name);
  if (!status?.definition) throw new ApiError(message ?? 'the network has no definition', 404);
  return describeNetwork(status, status.definition);
}

/**
 * The findings are of use even if the job refuses their alerts.
 * @type {(query: Query, signal: AbortSignal) => Promise<Answer>}
 */
const askForAlerts = (query, signal) =>
  api.ask({ ...query, kind: 'alerts' }, signal).catch((cause) => {
    const error = asApiError(cause);
    if (error.passing) throw error;
    return { id: '', network: query.network, status: 'INVALID', message: error.message, factors: [] };
  });

/**
 * What changes with a network's data.
 * @type {(status: NetworkStatus) => unknown[]}
 */
const dataVersion = ({ fromIndex, toIndex, revision, shape }) => [fromIndex, toIndex, revision, shape];

/**
 * A decomposition spans only the slices that its calendar keeps, and very many alerts end early. Together they span the
 * range.
 * @type {(findings: Findings) => Partial<Covered>}
 */
export function coveredBy({ answer, alerts }) {
  const first = d3.least([answer, alerts], (each) => each.fromIndex ?? Infinity);
  const last = d3.greatest([answer, alerts], (each) => each.toIndex ?? -1);
  return { from: first?.from, fromIndex: first?.fromIndex, to: last?.to, toIndex: last?.toIndex };
}

export class Loader {
  /** Counts the answers, since the readings follow each. */
  #loads = 0;
  /** The network's end when the range last took in new slices. */
  #end = 0;
  /** @type {QueryRange | undefined} */
  #range;
  /** The network's start when retention last reached the range. */
  #start = 0;

  /** @param {() => void} onChange */
  constructor(onChange) {
    /** @type {Resource<Network>} */
    this.network = new Resource(onChange);
    /** @type {Resource<Answer>} */
    this.outline = new Resource(onChange);
    /**
     * The alerts on the timeline.
     * @type {Resource<Answer>}
     */
    this.marks = new Resource(onChange);
    /** @type {Resource<Findings>} */
    this.findings = new Resource(onChange);
    /** @type {Resource<import('./readings.js').OpenReadings>} */
    this.readings = new Resource(onChange);
  }

  get #all() {
    return [this.network, this.outline, this.marks, this.findings, this.readings];
  }

  /** Whether the newest data could not be shown for some time. */
  get isBehind() {
    return [this.network, this.findings].some((resource) => resource.error || resource.waited > BEHIND_MILLIS);
  }

  /** @param {boolean} afterOutage */
  retry(afterOutage) {
    for (const resource of this.#all) {
      // Without its network the page shows nothing, so that is tried again whatever the error.
      const failed = resource === this.network ? resource.error : resource.error?.passing;
      if (afterOutage || (failed && !resource.waited)) resource.expire();
    }
  }

  /**
   * Returns the network once it is loaded.
   * @param {NetworkStatus | undefined} status
   */
  wantNetwork(status) {
    if (status?.slices)
      this.network.want(status.network, dataVersion(status), (signal) => loadNetwork(status.network, signal));
    else this.network.clear();
    if (this.network.current) return this.network.value;
    this.#all.slice(1).forEach((resource) => resource.clear());
    return undefined;
  }

  /** @type {(view: View, network: Network) => void} */
  wantView(view, network) {
    const { status } = network;
    const window = { network: network.name, ...view.zoom };
    this.outline.want(window, dataVersion(status), (signal) =>
      api.ask({ ...window, kind: 'timeline', points: POINTS }, signal),
    );
    const chosen = { ...window, select: rangeQuery(view, network).select };
    this.marks.want(chosen, [status.alerts, status.revision], (signal) => askForAlerts(chosen, signal));
    this.#wantFindings(view, network);
    const answer = this.findings.current ? this.findings.value?.answer : undefined;
    if ((view.show || view.at) && isDecomposition(answer))
      this.readings.want([[...(view.show ?? [])], view.at, this.findings.value?.query], this.#loads, (signal) =>
        loadReadings(view, network, answer, signal),
      );
    else this.readings.clear();
  }

  /** @type {(view: View, network: Network) => void} */
  #wantFindings(view, network) {
    const { toIndex, fromIndex, revision, shape } = network.status;
    const query = decompositionQuery(view, network);
    const { answer } = this.findings.value ?? {};
    const waits = this.findings.current && ['PARTIAL', 'EMPTY'].includes(answer?.status ?? '') && !view.range?.last;
    // A range that ends with the newest slice stays where it is, until it is followed or chosen again.
    if (view.follow || !view.range || view.range !== this.#range || waits) this.#end = toIndex;
    this.#range = view.range;
    const covered = [answer, isDecomposition(answer) ? answer.comparison : undefined];
    if (covered.some((range) => (range?.fromIndex ?? Infinity) < fromIndex)) this.#start = fromIndex;
    this.findings.want(query, [this.#start, this.#end, revision, shape], async (signal) => {
      const [answer, alerts] = await Promise.all([
        api.ask(query, signal),
        askForAlerts(rangeQuery(view, network), signal),
      ]);
      this.#loads++;
      return { query, answer, alerts };
    });
  }
}
