// The chosen range on the timeline, which the pointer draws, moves and resizes. D3's brush would keep a finger from
// scrolling the page.
import { add, svg } from '../common/dom.js';
import { spanText } from '../common/time.js';
import { BOTTOM, TOP } from './timeline-picture.js';
import { clip, keyUnit, nearest, shift } from './units.js';

/**
 * @typedef {object} Brush
 * @property {Network} network
 * @property {Span} selection
 * @property {d3.ScaleLinear<number, number>} x
 * @property {import('./units.js').Unit} unit what the pointer snaps to
 * @property {() => void} onStart
 * @property {(span: Span | undefined) => void} onEnd the span is absent if the browser took the gesture over
 *
 * @typedef {'start' | 'end' | 'whole' | 'none'} Grip what the pointer has taken hold of
 */

// A pointer that moves less than this many pixels has clicked.
const CLICK_PIXELS = 4;
const CURSORS = { start: 'ew-resize', end: 'ew-resize', whole: 'grab', none: 'crosshair' };

/** @type {(brush: Brush, at: number, reach: number) => Grip} */
function gripAt({ selection, x }, at, reach) {
  const [left, right] = selection.map(x);
  if (at < left - reach || at > right + reach) return 'none';
  // A narrow range has no room for handles, and one that fills the timeline has none to move in.
  if (right - left < 2 * reach) return 'whole';
  if (at < left + reach) return 'start';
  if (at > right - reach) return 'end';
  return left < reach && right > x.range()[1] - reach ? 'none' : 'whole';
}

/** @type {(brush: Brush, at: number) => Span} */
function clickedSpan({ network, x, unit }, at) {
  const start = unit.floor(Math.min(x.invert(at), network.history[1] - 1));
  return clip([start, unit.offset(start, 1)], network.history);
}

/** @type {(brush: Brush, grip: Grip, start: number, now: number) => Span} */
function draggedSpan(brush, grip, start, now) {
  const { network, selection, x, unit } = brush;
  if (grip === 'whole') {
    // Both ends move alike, by the pointer's unit or by a finer one that suits the range.
    const own = keyUnit(network, selection);
    const step = own.length > unit.length ? unit : own;
    return shift(selection, step, Math.round((x.invert(now) - x.invert(start)) / step.length), network.history);
  }
  const fixed = grip === 'none' ? nearest(unit, x.invert(start)) : selection[grip === 'start' ? 1 : 0];
  const moved = nearest(unit, x.invert(now));
  const span = clip([Math.min(fixed, moved), Math.max(fixed, moved)], network.history);
  return span[0] < span[1] ? span : clickedSpan(brush, now);
}

/** @type {(picture: SVGSVGElement, brush: Brush) => void} */
export function addBrush(picture, brush) {
  const { network, selection, x, onStart, onEnd } = brush;
  const width = x.range()[1];
  const label = svg('text', { class: 'range-label', y: 11, 'text-anchor': 'middle' });
  const box = svg('rect', { class: 'selection', y: TOP, height: BOTTOM - TOP });
  const surface = svg('rect', { class: 'surface', width, height: BOTTOM });
  add(picture, box, label, surface);
  /** @type {{grip: Grip, start: number, span?: Span} | undefined} */
  let drag;

  /** @type {(span: Span) => void} */
  function show(span) {
    const text = (label.textContent = spanText(span, network.clock));
    const [left, right] = span.map((end) => Math.max(-2, Math.min(width + 2, x(end))));
    const half = 3.7 * text.length;
    label.setAttribute('x', String(Math.max(half, Math.min(width - half, (left + right) / 2))));
    d3.select(box)
      .attr('x', left)
      .attr('width', Math.max(1, right - left));
  }

  /** @type {(event: PointerEvent) => number} */
  const placeOf = (event) => Math.max(0, Math.min(width, d3.pointer(event, picture)[0]));
  /** @type {(event: PointerEvent) => Grip} */
  const gripOf = (event) => gripAt(brush, placeOf(event), event.pointerType === 'touch' ? 12 : 5);

  /** @type {(span: Span | undefined) => void} */
  function end(span) {
    drag = undefined;
    onEnd(span);
  }

  surface.onpointerdown = (event) => {
    // A second finger means a pinch.
    if (drag) return end(undefined);
    if (event.button !== 0 || !event.isPrimary) return;
    surface.setPointerCapture(event.pointerId);
    drag = { grip: gripOf(event), start: placeOf(event) };
    onStart();
  };
  surface.onpointermove = (event) => {
    if (!drag) surface.style.cursor = CURSORS[gripOf(event)];
    else if (drag.span || Math.abs(placeOf(event) - drag.start) >= CLICK_PIXELS)
      show((drag.span = draggedSpan(brush, drag.grip, drag.start, placeOf(event))));
  };
  surface.onpointerup = () => drag && end(drag.span ?? clickedSpan(brush, drag.start));
  surface.onpointercancel = () => drag && end(undefined);
  show(selection);
}
