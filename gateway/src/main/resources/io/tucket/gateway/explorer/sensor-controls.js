// The controls above the readings, which lead to other sensors and spans.
import { add, html } from '../common/dom.js';
import { redraw, whenChanged } from '../common/redraw.js';
import { capital } from '../common/text.js';
import { MOST_SERIES, seriesCount } from './readings.js';
import { chosenLabels } from './view-query.js';

/**
 * @typedef {import('./readings.js').OpenReadings} OpenReadings
 * @typedef {import('./readings-panel.js').PanelState} PanelState
 */

const MOST_OPTIONS = 5000;

/**
 * A list for each mode, to go from one sensor to another.
 * @type {(state: PanelState, sensors: Map<string, string>, change: ChangeView) => Content}
 */
function sensorLists({ view, network }, sensors, change) {
  return network.modes.map(({ name }) => {
    const others = new Map([...sensors].filter(([mode]) => mode !== name));
    const own = sensors.get(name);
    const labels = [
      ...new Set([...chosenLabels(view, network, name).slice(0, MOST_OPTIONS), ...(own === undefined ? [] : [own])]),
    ];
    const mayBeAll = others.size > 0 && seriesCount(others, view, network) <= MOST_SERIES;
    const select = html(
      'select',
      { 'data-key': `sensor ${name}` },
      html('option', { disabled: !mayBeAll }, 'all'),
      labels.map((label) => html('option', { selected: label === own }, label)),
    );
    select.onchange = () =>
      change({ show: select.selectedIndex ? others.set(name, labels[select.selectedIndex - 1]) : others });
    return html('label', {}, `${capital(name)} `, select);
  });
}

/** @type {(state: PanelState, readings: OpenReadings, change: ChangeView) => Content} */
function sensorControls(state, { sensors, at }, change) {
  /** @type {(name: string, part: Partial<View>) => HTMLElement} */
  const button = (name, part) => html('button', { type: 'button', onclick: () => change(part) }, name);
  return (
    sensors && [
      sensorLists(state, sensors, change),
      at && button('Whole range', { at: undefined }),
      at && at[1] === at[0] + 1 && button('All sensors at that time', { show: undefined }),
    ]
  );
}

/** @type {(parent: HTMLElement, change: ChangeView) => (state: PanelState, readings: OpenReadings) => void} */
export function createSensorControls(parent, change) {
  const onChange = whenChanged();
  return (state, readings) => {
    const { view, network } = state;
    const inputs = [
      [...(readings.sensors ?? [])],
      readings.at,
      [...(view.select ?? [])],
      network.name,
      network.status.shape,
    ];
    // Live data must not close a list that is open, so these are drawn only when they change.
    onChange([JSON.stringify(inputs)], () =>
      redraw(parent, () => add(parent, sensorControls(state, readings, change))),
    );
  };
}
