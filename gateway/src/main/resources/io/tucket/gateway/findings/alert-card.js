// The alerts of a range.
import { list } from '../charts/list.js';
import { hasRow, sensorText } from '../common/answer.js';
import { add, banner, hint, html } from '../common/dom.js';
import { capital, counted, ownSentence, quantity, whole } from '../common/text.js';
import { positionOf, timeText } from '../common/time.js';

const MOST_LISTED = 500;
const COLUMNS = [
  { name: 'Sensor' },
  { name: 'Alert' },
  { name: 'From', kind: 'spare' },
  { name: 'Until', kind: 'spare' },
  { name: 'Raised' },
  { name: 'Reading then', kind: 'number' },
  { name: 'Expected', kind: 'number spare' },
];

/**
 * An alert is as it stood at the range's end, so one that is ongoing may have ended since.
 * @param {Alert} alert
 */
export function alertTimes({ from, fromIndex, to, toIndex, raised, raisedIndex, ongoing }) {
  /** @type {(time: string | undefined, index: number) => string} */
  const text = (time, index) => (time ? timeText(positionOf(time), false) : `slice ${index}`);
  return {
    from: text(from, fromIndex),
    to: ongoing ? "the range's end or later" : text(to, toIndex),
    raised: text(raised, raisedIndex),
  };
}

/** @type {(alert: Alert, modes: string[]) => string} */
export function alertText(alert, modes) {
  const { from, to } = alertTimes(alert);
  return `${capital(alert.type)} of ${sensorText(modes, alert.labels)}, ${from} to ${to}`;
}

/** @type {(body: HTMLElement, answer: Answer, mark: RowName | undefined, open: (alert: Alert) => void) => void} */
function drawAlerts(body, { alerts = [], modes = [] }, mark, open) {
  const listed = d3
    .sort(
      alerts,
      (alert) => !hasRow(modes, alert.labels, mark),
      (alert) => -alert.raisedIndex,
    )
    .slice(0, MOST_LISTED);
  const lines = listed.map((alert) => {
    const { from, to, raised } = alertTimes(alert);
    return {
      key: JSON.stringify([alert.labels, alert.type, alert.fromIndex]),
      name: sensorText(modes, alert.labels),
      cells: [alert.type, from, to, raised, quantity(alert.value), quantity(alert.expected)],
      marked: hasRow(modes, alert.labels, mark),
      open: () => open(alert),
    };
  });
  const kinds = d3.groups(alerts, (alert) => alert.type).map(([type, group]) => `${type}: ${whole(group.length)}`);
  add(
    body,
    html('p', {}, `${counted(alerts.length, 'alert')} (${kinds.join(', ')})`),
    html('div', { class: 'scroll', 'data-key': 'alerts' }, list(COLUMNS, lines)),
    alerts.length > listed.length &&
      hint(`The newest ${MOST_LISTED} are listed, after those of the marked row. The alerts' CSV has more.`),
  );
}

/** @type {(answer: Answer, mark: RowName | undefined, open: (alert: Alert) => void, saidBefore?: string) => Card} */
export const alertCard = (answer, mark, open, saidBefore) => ({
  title: 'Alerts',
  kind: 'alerts',
  hint: 'In each of these episodes a sensor disagreed with the others or fell silent, and the newest come first.',
  draw(body) {
    const { alerts, message } = answer;
    if (message && message !== saidBefore) add(body, banner('warning', ownSentence(message)));
    if (alerts?.length) drawAlerts(body, answer, mark, open);
    else if (alerts) add(body, html('p', {}, 'There is none in this range.'));
  },
});
