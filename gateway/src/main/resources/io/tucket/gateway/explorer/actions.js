// What a click or a key does to the view.
import { spanOf } from '../common/time.js';
import { rangeOf, spanIn } from './network.js';
import { clip, keyUnit } from './units.js';
import { zoomShowing } from './zoom.js';

// A range around an alert has this many slices on each side, so that the model has something to go by.
const ALERT_CONTEXT = 168;

/** @typedef {{view: View, network: Network, selection: Span}} Place */

/**
 * @param {import('./address.js').Address} address
 * @param {() => Place | undefined} place
 */
export function createActions(address, place) {
  /** @type {(part: Partial<View> | ((place: Place) => Partial<View>), inSeries?: boolean) => void} */
  function change(part, inSeries) {
    const now = place();
    if (!now) return;
    const { view, network, selection } = now;
    // The first range moves on with new data only until the user starts to work on it.
    const range = view.range ?? (view.follow ? undefined : rangeOf(selection, network));
    address.set({ ...view, range, ...(typeof part === 'function' ? part(now) : part) }, inSeries);
  }

  /** @type {(range: QueryRange, follow: boolean | undefined, place: Place) => Partial<View>} */
  const choice = (range, follow, { view, network }) => ({
    range,
    follow,
    zoom: zoomShowing(spanIn(range, network), view, network),
    at: undefined,
  });

  /** @type {(labels: string[], network: Network) => Map<string, string>} */
  const sensor = (labels, { modes }) => new Map(labels.map((label, at) => [modes[at].name, label]));

  /** @type {(alert: Alert, place: Place) => Partial<View>} */
  function rangeWith(alert, now) {
    const { network, selection } = now;
    const [from, to] = spanOf(alert);
    if (from < selection[1] && to > selection[0]) return {};
    const context = ALERT_CONTEXT * network.step;
    const unit = keyUnit(network, [0, 2 * context]);
    const span = clip([unit.floor(from - context), unit.floor(from + context)], network.history);
    return choice(rangeOf(span, network), false, now);
  }

  return {
    /** @type {ChangeView} */
    change: (part) => change(part),
    /** @type {(range: QueryRange, follow?: boolean) => void} */
    chooseRange: (range, follow) => change((now) => choice(range, follow, now)),
    /** @type {(span: Span, byKey?: boolean) => void} */
    choose: (span, byKey) => change((now) => choice(rangeOf(span, now.network), false, now), byKey),
    /** @type {(zoom: QueryRange | undefined) => void} */
    zoom: (zoom) => change({ zoom }, true),
    /** @type {(mark: RowName) => void} */
    pickRow: (mark) => change({ mark, show: new Map([[mark.mode, mark.label]]), at: undefined }),
    /** @type {(index: number) => void} */
    openSlice: (index) => change({ show: undefined, at: { fromIndex: index, toIndex: index + 1 } }),
    /** @type {(labels: string[]) => void} */
    openSensor: (labels) => change(({ network }) => ({ show: sensor(labels, network), at: undefined })),
    /** @type {(alert: Alert) => void} */
    openAlert: (alert) =>
      change((now) => ({
        ...rangeWith(alert, now),
        show: sensor(alert.labels, now.network),
        at: { fromIndex: alert.fromIndex, toIndex: alert.toIndex },
      })),
  };
}
