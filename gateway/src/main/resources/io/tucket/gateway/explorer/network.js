// A network's rows, and where ranges lie on its axis.
import { parseTime, spanOf, timeText } from '../common/time.js';
import { durationMillis } from './flag-values.js';

const FIRST_SLICES = 720;

export const NO_CLOCK = 'the slices of this network have numbers and no times';

/** @type {(status: NetworkStatus, definition: Definition) => Network} */
export const describeNetwork = (status, definition) => ({
  name: status.network,
  status,
  definition,
  modes: definition.modes.map(({ name, labels, size }) => ({
    name,
    labels: labels.length ? labels : d3.range(size ?? 0).map(String),
  })),
  clock: Boolean(status.from),
  step: status.from ? durationMillis(definition.step ?? '') : 1,
  history: spanOf(status),
});

/**
 * The range of a view that names none.
 * @type {(network: Network) => QueryRange}
 */
export const firstRange = ({ status }) => (status.slices > FIRST_SLICES ? { last: FIRST_SLICES } : {});

/**
 * A range with no end reaches the newest slice.
 * @type {(range: QueryRange | undefined) => boolean}
 */
export const hasEnd = (range) => (range?.to ?? range?.toIndex) !== undefined;

/** @type {(span: Span, network: Network) => QueryRange} */
export function rangeOf(span, { clock }) {
  if (!clock) return { fromIndex: Math.max(0, span[0]), toIndex: span[1] };
  const [from, to] = span.map((position) => timeText(position).replace(' ', 'T'));
  return { from, to };
}

/**
 * The newest slices that make up a span of this length. Steps may lack a slice, so it is a duration if it can be.
 * @type {(span: Span, network: Network) => QueryRange}
 */
export function lastOf([from, to], { clock, step }) {
  const count = Math.max(1, Math.round((to - from) / step));
  const unit = ['y', 'mo', 'd', 'h', 'm', 's', 'ms'].find((each) => (count * step) % durationMillis(`1${each}`) === 0);
  return { last: clock ? `${(count * step) / durationMillis(`1${unit}`)}${unit}` : count };
}

/**
 * Only the server knows the zone's offsets and which steps have a slice. So a span may be an estimate, until an answer
 * for the range comes.
 *
 * @type {(range: QueryRange, network: Network, answer?: Partial<Covered>) => Span}
 */
export function spanIn(range, network, answer) {
  const { history, step, status, clock } = network;
  const times = [range.from, range.to].map((time) => (time ? parseTime(time) : undefined));
  const indices = [range.fromIndex, range.toIndex];
  const estimated =
    !hasEnd(range) ||
    times.some((time) => time?.offset !== undefined) ||
    (clock && indices.some((index) => index !== undefined));
  if (estimated && answer?.fromIndex !== undefined && answer.toIndex !== undefined)
    return spanOf({ ...answer, fromIndex: answer.fromIndex, toIndex: answer.toIndex });
  if (range.last) {
    const length = typeof range.last === 'number' ? range.last * step : durationMillis(range.last);
    return [Math.max(history[0], history[1] - length), history[1]];
  }
  const offset = parseTime(status.to ?? '')?.offset ?? 0;
  const [from, to] = [0, 1].map((end) => {
    const [time, index] = [times[end], indices[end]];
    if (time) return time.position + offset - (time.offset ?? offset);
    if (index === undefined) return history[end];
    return clock ? Math.min(history[1], history[0] + (index - status.fromIndex) * step) : index;
  });
  return [from, Math.max(to, from + 1)];
}
