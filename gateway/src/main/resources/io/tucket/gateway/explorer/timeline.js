// Chooses the range on the history, with the pointer or the keyboard.
import { byId, canvas, html, replace } from '../common/dom.js';
import { onWidthChange } from '../common/redraw.js';
import { addBrush } from './timeline-brush.js';
import { HEIGHT, timelinePicture } from './timeline-picture.js';
import { keyUnit, neighbour, pointerUnit, shift } from './units.js';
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
// A window's ends are rounded, so the wheel must turn this far before a zoom shows.
const LEAST_TURN = 15;

/** @param {TimelineActions} actions */
export function createTimeline(actions) {
  const element = byId('timeline', HTMLElement);
  /** @type {TimelineState} */
  let state;
  let dragging = false;
  let turned = 0;
  /**
   * It holds while the keys move the range, so that each press goes as far.
   * @type {{unit: import('./units.js').Unit, span: string} | undefined}
   */
  let keys;

  /** @type {(span: Span | undefined) => void} */
  function onEnd(span) {
    dragging = false;
    element.focus({ preventScroll: true });
    if (span) actions.choose(span);
    draw();
  }

  function draw() {
    const width = element.clientWidth;
    if (dragging || !state || !width) return;
    const { network, window, selection, remark } = state;
    const x = d3.scaleLinear(window, [0, width]);
    const unit = pointerUnit(network, (window[1] - window[0]) / width);
    const picture = canvas(width, HEIGHT, timelinePicture(state, x, actions.openAlert));
    replace(element, picture);
    addBrush(picture, { network, selection, x, unit, onStart: () => (dragging = true), onEnd });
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
    turned += event.deltaY;
    if (Math.abs(turned) < LEAST_TURN) return;
    const { window, network } = state;
    const fixed = d3.scaleLinear([0, element.clientWidth], window)(d3.pointer(event, element)[0]);
    actions.zoom(zoomBy(window, 2 ** Math.max(-1, Math.min(1, turned / 50)), fixed, network));
    turned = 0;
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
