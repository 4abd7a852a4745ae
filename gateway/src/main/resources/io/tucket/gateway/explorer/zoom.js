// The part of the history that the timeline shows.
import { rangeOf, spanIn } from './network.js';
import { clip, pointerUnit } from './units.js';

const LEAST_SLICES = 12;
// The ends are rounded as if the window were this many pixels wide, which no eye can see.
const ROUNDING_PIXELS = 4000;

/** @type {(view: View, network: Network) => Span} */
export const windowOf = ({ zoom }, network) => (zoom ? clip(spanIn(zoom, network), network.history) : network.history);

/**
 * A window of about this length and start, within the history. The whole history needs none.
 * @type {(from: number, length: number, network: Network) => QueryRange | undefined}
 */
function zoomAt(from, length, network) {
  const { history } = network;
  if (length >= history[1] - history[0]) return undefined;
  const start = Math.max(history[0], Math.min(history[1] - length, from));
  const unit = pointerUnit(network, length / ROUNDING_PIXELS);
  const end = unit.offset(unit.floor(start + length - 1), 1);
  const range = rangeOf(clip([unit.floor(start), end], history), network);
  // A window that reaches the newest slice stays open, so that it takes in those that come.
  return end < history[1] ? range : { from: range.from, fromIndex: range.fromIndex };
}

/**
 * Scales a window, and keeps this position in its place.
 * @type {(window: Span, factor: number, fixed: number, network: Network) => QueryRange | undefined}
 */
export function zoomBy([from, to], factor, fixed, network) {
  const length = Math.max(LEAST_SLICES * network.step, (to - from) * factor);
  return zoomAt(fixed - ((fixed - from) * length) / (to - from), length, network);
}

/**
 * A window with this span in its middle.
 * @type {(span: Span, length: number, network: Network) => QueryRange | undefined}
 */
export function zoomAround([from, to], length, network) {
  const enough = Math.max(LEAST_SLICES * network.step, length);
  return zoomAt((from + to - enough) / 2, enough, network);
}

/**
 * The view's window, moved or widened if it would hide a part of this span.
 * @type {(span: Span, view: View, network: Network) => QueryRange | undefined}
 */
export function zoomShowing(span, view, network) {
  const [from, to] = windowOf(view, network);
  const inside = clip(span, network.history);
  if (inside[0] >= from && inside[1] <= to) return view.zoom;
  return zoomAround(inside, Math.max(to - from, 1.5 * (inside[1] - inside[0])), network);
}
