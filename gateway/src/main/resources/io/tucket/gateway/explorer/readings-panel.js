// The panel with the readings of a slice, a row or an alert.
import { displayName, modesOf } from '../common/answer.js';
import { add, banner, byId, setText } from '../common/dom.js';
import { onWidthChange, redraw } from '../common/redraw.js';
import { ownSentence, quantity } from '../common/text.js';
import { warningBanners } from '../findings/findings.js';
import { alertText, alertTimes } from '../findings/alert-card.js';
import { saveCsv } from './downloads.js';
import { createSensorControls } from './sensor-controls.js';
import { drawSeries } from './series-charts.js';
import { drawSliceTable } from './slice-table.js';

/**
 * @typedef {import('./readings.js').OpenReadings} OpenReadings
 * @typedef {{view: View, network: Network, scene?: Scene, alerts?: Alert[], readings?: OpenReadings, problem?: string}} PanelState
 */

/** @type {(state: PanelState, scene: Scene, readings: OpenReadings) => Content} */
function alertBanner({ alerts }, { answer }, { at, sensors }) {
  const modes = modesOf(answer);
  const alert = alerts?.find(
    ({ labels, fromIndex }) =>
      fromIndex === at?.[0] && labels.every((label, mode) => sensors?.get(modes[mode]) === label),
  );
  if (!alert) return undefined;
  const reading = typeof alert.value === 'number' ? `It read ${quantity(alert.value)}` : 'It read nothing';
  return banner(
    'warning',
    `${alertText(alert, modes)}. ${reading} when the alert was raised at ${alertTimes(alert).raised}, and ${quantity(alert.expected)} was expected.`,
  );
}

/** @type {(readings: OpenReadings | undefined) => string} */
function titleOf(readings) {
  if (!readings?.series.length) return 'Readings';
  const names = [...(readings.sensors ?? [])].map(([mode, label]) => displayName({ mode, label }));
  return names.length ? `Readings of ${names.join(' / ')}` : `Readings at ${readings.axis.text(0)}`;
}

/** @param {ChangeView} change */
export function createReadingsPanel(change) {
  const panel = byId('readings', HTMLElement);
  const body = byId('readings-body', HTMLElement);
  const showControls = createSensorControls(byId('readings-sensors', HTMLElement), change);
  const csv = byId('readings-csv', HTMLButtonElement);
  /** @type {PanelState | undefined} */
  let state;
  /**
   * Where the focus goes back to. A key outlasts the element, which each update replaces.
   * @type {string | undefined}
   */
  let opener;

  /** @type {(state: PanelState, scene: Scene, readings: OpenReadings) => void} */
  function drawReadings(state, scene, readings) {
    const { sensors } = readings;
    const modes = modesOf(scene.answer);
    if (!readings.series.length) return add(body, banner('info', 'No slice lies there.'));
    if (!sensors)
      return drawSliceTable(body, scene, readings, (labels) =>
        change({ show: new Map(modes.map((mode, each) => [mode, labels[each]])) }),
      );
    add(body, alertBanner(state, scene, readings));
    drawSeries(body, scene, readings);
  }

  function draw() {
    if (!state) return;
    const shown = state;
    const { scene, readings, problem } = shown;
    setText(byId('readings-title', HTMLElement), titleOf(readings));
    csv.disabled = !readings?.series.length;
    body.classList.toggle('loading', !readings && !problem);
    const hadFocus = panel.contains(document.activeElement);
    if (problem) redraw(body, () => add(body, banner('error', ownSentence(problem))));
    else if (scene && readings)
      redraw(body, () => {
        add(body, warningBanners(readings.warnings));
        drawReadings(shown, scene, readings);
      });
    if (readings) showControls(shown, readings);
    if (hadFocus && !panel.contains(document.activeElement)) panel.focus();
  }

  const close = () => change({ show: undefined, at: undefined });
  byId('readings-close', HTMLElement).onclick = close;
  document.addEventListener(
    'keydown',
    (event) => event.key === 'Escape' && state && !event.defaultPrevented && close(),
  );
  csv.onclick = () => {
    const query = state?.readings?.query;
    if (query)
      saveCsv(query, `readings-from-${state?.readings?.axis.text(0)}`).catch((error) =>
        body.prepend(banner('error', ownSentence(error.message))),
      );
  };
  onWidthChange(body, draw);

  return {
    /** @param {PanelState | undefined} next */
    update(next) {
      const [opens, closes] = [next && !state, state && !next];
      const hadFocus = panel.contains(document.activeElement);
      state = next;
      panel.hidden = !next;
      if (opens) {
        opener = document.activeElement?.getAttribute('data-key') ?? undefined;
        body.replaceChildren();
        panel.focus();
      }
      const target = closes && hadFocus && opener && document.querySelector(`main [data-key="${CSS.escape(opener)}"]`);
      if (target instanceof HTMLElement) target.focus({ preventScroll: true });
      draw();
    },
  };
}
