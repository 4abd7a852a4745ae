// The alerts of the chosen range.
import { hasRow, modesOf, sensorText } from '../common/answer.js';
import { add, banner, hint, html } from '../common/dom.js';
import { capital, counted, quantity, sentence, some, whole } from '../common/text.js';
import { rangeText, spanOf, timeText } from '../common/time.js';
import { list } from './list.js';

const MOST_LISTED = 500;
const COLUMNS = [
  { name: 'Sensor' },
  { name: 'Alert' },
  { name: 'From' },
  { name: 'Until', kind: 'spare' },
  { name: 'Reading', kind: 'number' },
  { name: 'Expected', kind: 'number spare' },
];

/** @type {(alert: Alert, modes: string[]) => string} */
export const alertText = (alert, modes) =>
  `${capital(alert.type)} of ${sensorText(modes, alert.labels)}, ${rangeText(alert)}`;

/** @type {(body: HTMLElement, scene: Scene, alerts: Alert[], open: (alert: Alert) => void) => void} */
function drawAlerts(body, { answer, mark }, alerts, open) {
  const modes = modesOf(answer);
  const listed = d3
    .sort(
      alerts,
      (alert) => !hasRow(modes, alert.labels, mark),
      (alert) => -alert.fromIndex,
    )
    .slice(0, MOST_LISTED);
  const lines = listed.map((alert) => {
    const [from, to] = spanOf(alert).map((end) => (alert.from ? timeText(end, false) : `slice ${end}`));
    return {
      key: JSON.stringify([alert.labels, alert.type, alert.fromIndex]),
      name: sensorText(modes, alert.labels),
      cells: [alert.type, from, alert.ongoing ? 'ongoing' : to, quantity(alert.value), quantity(alert.expected)],
      marked: hasRow(modes, alert.labels, mark),
      open: () => open(alert),
    };
  });
  const kinds = d3.groups(alerts, (alert) => alert.type).map(([type, group]) => `${whole(group.length)} ${type}`);
  add(
    body,
    html('p', {}, `${counted(alerts.length, 'alert')}: ${some(kinds, kinds.length)}.`),
    html('div', { class: 'scroll', 'data-key': 'alerts' }, list(COLUMNS, lines)),
    alerts.length > listed.length &&
      hint(`The newest ${MOST_LISTED} are listed, after those of the marked row. Download has more.`),
  );
}

/** @type {(scene: Scene, answer: Answer, open: (alert: Alert) => void) => Card} */
export const alertCard = (scene, { alerts, message, status }, open) => ({
  title: 'Alerts',
  kind: 'alerts',
  hint: 'In each of these episodes a sensor disagreed with the others or fell silent, and the newest come first.',
  draw(body) {
    if (status !== 'OK' && message && message !== scene.answer.message)
      add(body, banner('warning', sentence(capital(message))));
    if (alerts?.length) drawAlerts(body, scene, alerts, open);
    else if (alerts) add(body, html('p', {}, 'There is none in this range.'));
  },
});
