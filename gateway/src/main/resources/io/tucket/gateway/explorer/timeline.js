// Chooses the range on the history, with the pointer or the keyboard.
import { byId, canvas, html, replace, svg } from '../common/dom.js';
import { onWidthChange } from '../common/redraw.js';
import { spanText } from '../common/time.js';
import { BOTTOM, HEIGHT, TOP, timelinePicture } from './timeline-picture.js';
import { clip, keyUnit, nearest, neighbour, pointerUnit, shift } from './units.js';
import { zoomAround, zoomBy } from './zoom.js';

/**
 * @typedef {object} TimelineState
 * @property {Network} network
 * @property {Span} window
 * @property {Span} selection
 * @property {Span} [pin]
 * @property {Answer} [outline]
 * @property {Alert[]} [alerts]
 * @property {string} [remark] on the alerts
 * @property {RowName} [mark]
 *
 * @typedef {object} TimelineActions
 * @property {(span: Span, byKey?: boolean) => void} choose
 * @property {(zoom: QueryRange | undefined) => void} zoom
 * @property {(alert: Alert) => void} openAlert
 */

const ZOOM_STEP = 3;
// A drag that is shorter than this many pixels is a click.
const CLICK_PIXELS = 3;

/** @param {TimelineActions} actions */
export function createTimeline(actions) {
  const element = byId('timeline', HTMLElement);
  /** @type {TimelineState} */
  let state;
  let dragging = false;
  /**
   * It holds while the keys move the range, so that each press goes as far.
   * @type {{unit: import('./units.js').Unit, span: string} | undefined}
   */
  let keys;

  /** @type {(label: SVGElement, span: Span, x: (position: number) => number, width: number) => void} */
  function showLabel(label, span, x, width) {
    label.textContent = spanText(span, state.network.clock);
    const half = 3.7 * label.textContent.length;
    label.setAttribute('x', String(Math.max(half, Math.min(width - half, (x(span[0]) + x(span[1])) / 2))));
  }

  /** @type {(layer: SVGGElement, label: SVGElement, x: d3.ScaleLinear<number, number>, unit: import('./units.js').Unit) => void} */
  function addBrush(layer, label, x, unit) {
    const { selection, network } = state;
    const width = x.range()[1];
    const [left, right] = selection.map((end) => Math.max(0, Math.min(width, x(end))));
    const pixels = [left, Math.max(right, left + 1)];
    let start = 0;

    /** @type {(event: d3.D3BrushEvent<unknown>) => Span} */
    function snapped({ selection: dragged, mode }) {
      const [from, to] = dragged ? dragged.map(Number) : [start, start];
      if (mode === 'drag') {
        // A range that is moved keeps its length, so it goes by whole units of its own.
        const own = keyUnit(network, selection);
        const step = own.length > unit.length ? unit : own;
        return shift(
          selection,
          step,
          Math.round((x.invert(from) - x.invert(pixels[0])) / step.length),
          network.history,
        );
      }
      // An end that was not dragged stays as it is.
      const ends = [from, to].map((end) => selection[pixels.indexOf(end)] ?? nearest(unit, x.invert(end)));
      const middle = unit.floor(x.invert((from + to) / 2));
      const isClick = to - from < CLICK_PIXELS || ends[0] >= ends[1];
      return clip(isClick ? [middle, unit.offset(middle, 1)] : [ends[0], ends[1]], network.history);
    }

    const brush = d3
      .brushX()
      .keyModifiers(false)
      .handleSize(Math.min(8, right - left));
    brush.extent([
      [0, TOP],
      [width, BOTTOM],
    ]);
    const group = d3.select(layer).call(brush);
    if (right > 0 && left < width) group.call(brush.move, [pixels[0], pixels[1]]);
    brush.on('start', (event) => {
      dragging = true;
      start = Number(event.selection?.[0] ?? 0);
      element.focus({ preventScroll: true });
    });
    brush.on('brush', (event) => {
      const span = snapped(event);
      group
        .select('.selection')
        .attr('x', x(span[0]))
        .attr('width', x(span[1]) - x(span[0]));
      showLabel(label, span, x, width);
    });
    brush.on('end', (event) => {
      dragging = false;
      actions.choose(snapped(event));
      draw();
    });
  }

  function draw() {
    const width = element.clientWidth;
    if (dragging || !state || !width) return;
    const { network, window, selection, remark } = state;
    const x = d3.scaleLinear(window, [0, width]);
    const unit = pointerUnit(network, (window[1] - window[0]) / width);
    const label = svg('text', { class: 'range-label', y: 11, 'text-anchor': 'middle' });
    const layer = svg('g');
    replace(element, canvas(width, HEIGHT, timelinePicture(state, x, actions.openAlert), label, layer));
    showLabel(label, selection, x, width);
    addBrush(layer, label, x, unit);
    replace(
      byId('timeline-hint', HTMLElement),
      `Tall bars are unusual levels, and red marks are alerts. ${remark ?? ''} `,
      `A drag snaps to ${unit.name}. `,
      html('span', { class: 'keys' }, '← and → move the range, and with Shift its end.'),
    );
  }

  /** @type {(factor: number) => void} */
  function zoomOnRange(factor) {
    const { selection, window, network } = state;
    actions.zoom(zoomAround(selection, (window[1] - window[0]) * factor, network));
  }

  /** @type {(event: KeyboardEvent) => Span | undefined} */
  function spanAfter({ key, shiftKey }) {
    const { selection, network } = state;
    const { history } = network;
    if (keys?.span !== String(selection)) keys = { unit: keyUnit(network, selection), span: '' };
    const { unit } = keys;
    const direction = ['ArrowLeft', 'PageUp'].includes(key) ? -1 : 1;
    const length = selection[1] - selection[0];
    if (key === 'Home') return [history[0], history[0] + length];
    if (key === 'End') return [history[1] - length, history[1]];
    if (key === 'PageUp' || key === 'PageDown') return neighbour(selection, direction, network);
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return undefined;
    if (!shiftKey) return shift(selection, unit, direction, history);
    const end = unit.offset(selection[1], direction);
    return end > selection[0] && (direction < 0 || selection[1] < history[1]) ? [selection[0], end] : selection;
  }

  element.addEventListener('keydown', (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (['+', '=', '-'].includes(event.key)) return zoomOnRange(event.key === '-' ? ZOOM_STEP : 1 / ZOOM_STEP);
    const span = spanAfter(event);
    if (!span || !keys) return;
    event.preventDefault();
    keys.span = String(span);
    actions.choose(span, true);
  });
  // A pinch on a touchpad comes as a wheel with Ctrl. The plain wheel still scrolls the page.
  element.addEventListener('wheel', (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const { window, network } = state;
    const fixed = d3.scaleLinear([0, element.clientWidth], window)(d3.pointer(event, element)[0]);
    actions.zoom(zoomBy(window, 2 ** Math.max(-1, Math.min(1, event.deltaY / 50)), fixed, network));
  });
  byId('zoom-in', HTMLElement).onclick = () => zoomOnRange(1 / ZOOM_STEP);
  byId('zoom-out', HTMLElement).onclick = () => zoomOnRange(ZOOM_STEP);
  byId('zoom-all', HTMLElement).onclick = () => actions.zoom(undefined);
  byId('zoom-range', HTMLElement).onclick = () => {
    const { selection, network } = state;
    actions.zoom(zoomAround(selection, 3 * (selection[1] - selection[0]), network));
  };
  onWidthChange(element, draw);

  return {
    /** @param {TimelineState} next */
    update(next) {
      state = next;
      const whole = String(next.window) === String(next.network.history);
      for (const id of ['zoom-out', 'zoom-all']) byId(id, HTMLButtonElement).disabled = whole;
      draw();
    },
  };
}
