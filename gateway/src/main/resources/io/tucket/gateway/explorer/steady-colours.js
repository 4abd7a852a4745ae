// Clusters are numbered anew in each answer. Here they take the colours that their rows had before.
import { NO_CLUSTER, rowLabel } from '../common/answer.js';

export class SteadyColours {
  /** @type {Map<string, number>} */
  #before = new Map();
  /** @type {WeakMap<Decomposition, number[]>} */
  #given = new WeakMap();

  /**
   * The colour of each cluster.
   * @param {Decomposition} answer
   */
  of(answer) {
    const colours = this.#given.get(answer) ?? this.#match(answer);
    this.#given.set(answer, colours);
    return colours;
  }

  /** @type {(answer: Decomposition) => number[]} */
  #match(answer) {
    const factor = answer.factors.find((each) => each.clusters);
    if (!factor?.clusters) return [];
    // A pinned range keeps its colours, whatever it is compared with. The answer's own clusters are numbered to match.
    const clusters = (factor !== answer.factors[0] && answer.comparison?.clusters) || factor.clusters;
    const rows = d3.range(clusters.length).filter((row) => clusters[row] !== NO_CLUSTER);
    /** @type {(row: number) => string} */
    const name = (row) => JSON.stringify([answer.network, factor.mode, rowLabel(factor, row)]);
    const shared = d3.flatRollup(
      rows,
      (group) => group.length,
      (row) => clusters[row],
      (row) => this.#before.get(name(row)),
    );
    /** @type {number[]} */
    const colours = [];
    for (const [cluster, colour] of d3.sort(shared, ([, , count]) => -count))
      if (colour !== undefined && colours[cluster] === undefined && !colours.includes(colour))
        colours[cluster] = colour;
    const count = 1 + (d3.max([...clusters, ...factor.clusters]) ?? 0);
    const free = d3.range(count).filter((colour) => !colours.includes(colour));
    for (let cluster = 0; cluster < count; cluster++) colours[cluster] ??= free.shift() ?? cluster;
    this.#before = new Map(rows.map((row) => [name(row), colours[clusters[row]]]));
    return colours;
  }
}
