// The chosen range on the timeline, which the pointer draws, moves and resizes.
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
 * @property {(span: Span) => void} onEnd
 *
 * @typedef {{start: number, now: number, moved: boolean}} Pointer
 */

// A pointer that moves less than this many pixels has clicked.
const CLICK_PIXELS = 4;
// A narrower range has no room for handles, and one that leaves less room beside it cannot be moved.
const LEAST_WIDTH = 12;

/** @type {(brush: Brush, drawn: number[], event: d3.D3BrushEvent<unknown>, pointer: Pointer) => Span} */
function snappedSpan({ network, selection, x, unit }, drawn, { selection: dragged, mode }, { start, now, moved }) {
  const under = unit.floor(x.invert(start));
  const clicked = clip([under, unit.offset(under, 1)], network.history);
  if (!moved || !dragged) return clicked;
  if (mode === 'drag') {
    // Both ends move alike, by the pointer's unit or by a finer one that suits the range.
    const own = keyUnit(network, selection);
    const step = own.length > unit.length ? unit : own;
    return shift(selection, step, Math.round((x.invert(now) - x.invert(start)) / step.length), network.history);
  }
  // An end that was not dragged stays as it is.
  const [from, to] = dragged.map(
    (end) => selection[drawn.indexOf(Number(end))] ?? nearest(unit, x.invert(Number(end))),
  );
  return from < to ? clip([from, to], network.history) : clicked;
}

/** @type {(picture: SVGSVGElement, settings: Brush) => void} */
export function addBrush(picture, settings) {
  const { network, selection, x, onStart, onEnd } = settings;
  const width = x.range()[1];
  const [left, right] = selection.map((end) => Math.max(0, Math.min(width, x(end))));
  const drawn = [left, Math.max(right, left + 1)];
  const label = svg('text', { class: 'range-label', y: 11, 'text-anchor': 'middle' });
  const layer = svg('g');
  add(picture, label, layer);
  /** @type {Pointer} */
  const pointer = { start: 0, now: 0, moved: false };

  /** @type {(span: Span) => void} */
  function showLabel(span) {
    const text = (label.textContent = spanText(span, network.clock));
    const half = 3.7 * text.length;
    label.setAttribute('x', String(Math.max(half, Math.min(width - half, (x(span[0]) + x(span[1])) / 2))));
  }

  /** @type {(event: d3.D3BrushEvent<unknown>) => Span} */
  function track(event) {
    // A finger that has been lifted has no place.
    pointer.now = d3.pointers(event.sourceEvent, layer)[0]?.[0] ?? pointer.now;
    if (event.type === 'start') Object.assign(pointer, { start: pointer.now, moved: false });
    pointer.moved ||= Math.abs(pointer.now - pointer.start) >= CLICK_PIXELS;
    return snappedSpan(settings, drawn, event, pointer);
  }

  const brush = d3.brushX().keyModifiers(false).handleSize(8);
  brush.extent([
    [0, TOP],
    [width, BOTTOM],
  ]);
  const group = d3.select(layer).call(brush);
  if (right > 0 && left < width) group.call(brush.move, [drawn[0], drawn[1]]);
  if (right - left < LEAST_WIDTH) group.selectAll('.handle').attr('pointer-events', 'none');
  if (right - left > width - LEAST_WIDTH) group.select('.selection').attr('pointer-events', 'none');
  showLabel(selection);
  brush.on('start', (event) => {
    track(event);
    onStart();
  });
  brush.on('brush', (event) => {
    const span = track(event);
    if (!pointer.moved) return;
    group
      .select('.selection')
      .attr('x', x(span[0]))
      .attr('width', x(span[1]) - x(span[0]));
    showLabel(span);
  });
  brush.on('end', (event) => onEnd(track(event)));
}
