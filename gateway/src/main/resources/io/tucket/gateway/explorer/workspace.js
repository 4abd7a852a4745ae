// Shows one network: its timeline, the controls and the answer.
import { isDecomposition } from '../common/answer.js';
import { add, banner, byId, html, replace, setText } from '../common/dom.js';
import { createFinder } from '../common/finder.js';
import { onWidthChange, redraw, revealMarks, whenChanged } from '../common/redraw.js';
import { ownSentence } from '../common/text.js';
import { drawFindings, warningBanners } from '../findings/findings.js';
import { alertCard } from '../findings/alert-card.js';
import { createDownloads } from './downloads.js';
import { spanIn } from './network.js';
import { createOptions } from './options.js';
import { createRangeForm } from './range-form.js';
import { createReadingsPanel } from './readings-panel.js';
import { SteadyColours } from './steady-colours.js';
import { createTimeline } from './timeline.js';
import { isComparedWithItself } from './view-query.js';
import { windowOf } from './zoom.js';

/** @typedef {import('./loader.js').Loader} Loader */

// The server ends an answer once it has this many.
const MOST_ALERTS = 20_000;

/** @type {(view: View, network: Network, loader: Loader) => Content} */
function remarks(view, { status }, { findings, outline }) {
  const error = findings.error ?? outline.error;
  const message = findings.value?.answer.message;
  return [
    error && banner('error', ownSentence(error.message) + (error.passing ? ' Trying again…' : '')),
    message && banner('info', ownSentence(message)),
    isComparedWithItself(view) && banner('info', 'This range is pinned. Now choose another to compare with it.'),
    warningBanners(status.warnings),
    !isDecomposition(findings.value?.answer) && warningBanners(findings.value?.answer.warnings),
  ];
}

/** @param {ReturnType<typeof import('./actions.js').createActions>} actions */
export function createWorkspace(actions) {
  const { change, pickRow, openSlice, openSensor, openAlert } = actions;
  const element = byId('findings', HTMLElement);
  const timeline = createTimeline(actions);
  const rangeForm = createRangeForm(change, actions.chooseRange);
  const options = createOptions(change);
  const downloads = createDownloads();
  const panel = createReadingsPanel(change);
  const finder = createFinder(byId('finder', HTMLElement), (mark) => change({ mark }));
  const colours = new SteadyColours();
  const [onRows, onControls, onTimeline, onRemarks, onFindings, onMark, onReadings] = d3.range(7).map(whenChanged);
  let drawAnswer = () => {};
  onWidthChange(element, () => drawAnswer());
  const openMarked = html('button', { id: 'open-marked', type: 'button' }, 'Readings');
  add(byId('finder', HTMLElement), openMarked);

  /** @type {(shown: boolean) => void} */
  const setShown = (shown) =>
    ['workspace', 'finder', 'downloads'].forEach((id) => (byId(id, HTMLElement).hidden = !shown));

  /** @type {(place: import('./actions.js').Place, loader: Loader, upToDate: boolean) => void} */
  function showControls({ view, network, selection }, { outline, marks, findings }, upToDate) {
    const answer = findings.value?.answer;
    const compared = upToDate && isDecomposition(answer) ? answer.comparison : undefined;
    const pin = view.pin && spanIn(view.pin, network, compared);
    const window = windowOf(view, network);
    const { mark } = view;
    onRows([JSON.stringify(network.modes)], () =>
      finder.setRows(network.modes.flatMap(({ name, labels }) => labels.map((label) => ({ mode: name, label })))),
    );
    onControls([view, network, String(selection)], () => {
      rangeForm.update({ view, network, selection });
      options.update(view, network);
      finder.setMark(mark);
      openMarked.hidden = !mark;
      openMarked.onclick = () => mark && pickRow(mark);
    });
    onTimeline([network, outline.value, marks.value, JSON.stringify([window, selection, pin, mark])], () => {
      const { alerts, message } = marks.value ?? {};
      const remark =
        message && (alerts?.length ?? 0) >= MOST_ALERTS ? 'There are too many to mark all, so zoom in.' : undefined;
      timeline.update({ network, window, selection, pin, outline: outline.value, alerts, remark, mark });
    });
  }

  return {
    hide() {
      setShown(false);
      onReadings([], () => panel.update(undefined));
    },

    /** @type {(place: import('./actions.js').Place, loader: Loader, upToDate: boolean) => void} */
    show(place, loader, upToDate) {
      const { view, network } = place;
      const { findings, readings, outline } = loader;
      const { answer, alerts, query } = findings.value ?? {};
      const { mark } = view;
      const { definition } = network;
      /** @type {Scene | undefined} */
      const scene = isDecomposition(answer)
        ? { answer, definition, colours: colours.of(answer), mark, pickRow, openSlice, openSensor }
        : undefined;
      setShown(true);
      showControls(place, loader, upToDate);
      downloads.update(upToDate && !findings.error && scene && query ? { scene, query, alerts } : undefined);
      const loading = !upToDate && !findings.error;
      const micros = scene?.answer.stats?.computeMicros;
      setText(
        byId('status', HTMLElement),
        loading ? 'Loading…' : micros ? `Answered in ${(micros / 1000).toFixed(1)} ms` : '',
      );
      element.classList.toggle('loading', loading);
      onRemarks([view, network, answer, findings.error, outline.error], () =>
        replace(byId('remarks', HTMLElement), remarks(view, network, loader)),
      );
      drawAnswer = () =>
        redraw(
          element,
          () =>
            scene && drawFindings(element, scene, alerts ? [alertCard(alerts, mark, openAlert, answer?.message)] : []),
        );
      onFindings([answer, JSON.stringify(mark)], drawAnswer);
      onMark([Boolean(scene), JSON.stringify(mark)], () => revealMarks(element));

      const open = Boolean(view.show || view.at) && (loading || Boolean(scene));
      const current = readings.current ? readings.value : undefined;
      const problem = readings.error?.message;
      onReadings([open, current, problem, JSON.stringify(mark)], () =>
        panel.update(open ? { view, network, scene, alerts: alerts?.alerts, readings: current, problem } : undefined),
      );
    },
  };
}
