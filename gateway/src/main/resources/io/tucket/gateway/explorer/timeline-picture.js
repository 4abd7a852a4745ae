// What the timeline shows behind the chosen range: the readings' level, the calendar, the alerts and the pinned range.
import { tickCount, tickRow } from '../charts/tick-row.js';
import { hasRow } from '../common/answer.js';
import { svg } from '../common/dom.js';
import { counted } from '../common/text.js';
import { calendarTicks, positionOf, spanOf } from '../common/time.js';
import { alertText } from '../findings/alert-card.js';

/** @typedef {d3.ScaleLinear<number, number>} Scale */

export const TOP = 16;
export const BOTTOM = TOP + 54;
const MARKS_HEIGHT = 12;
export const HEIGHT = BOTTOM + MARKS_HEIGHT + 18;
const MARK_WIDTH = 7;

/** @type {(answer: Answer | undefined, x: Scale, step: number) => Content} */
function levelBars(answer, x, step) {
  if (!answer?.timeline) return undefined;
  const { indices, times, levels } = answer.timeline;
  const starts = times.length ? times.map(positionOf) : indices;
  // One junk value would flatten all the rest.
  const highest = Math.min(d3.max(levels) ?? 1, 8 * (d3.median(levels) || Infinity)) || 1;
  const y = d3.scaleLinear([0, highest], [BOTTOM, TOP + 2]).clamp(true);
  const bars = starts.map((start, at) => {
    const length = ((indices[at + 1] ?? answer.toIndex) - indices[at]) * step;
    // Steps with no slice are left blank.
    const end = starts[at + 1] - start < 1.5 * length ? starts[at + 1] : start + length;
    return `M${x(start)},${BOTTOM}V${y(levels[at])}H${x(end)}V${BOTTOM}Z`;
  });
  return svg('path', { class: 'level', d: bars.join('') });
}

/**
 * Alerts that would cover one another share a mark, which is longer and opens the strongest.
 * @type {(state: import('./timeline.js').TimelineState, x: Scale, open: (alert: Alert) => void) => Content}
 */
function alertMarks({ alerts = [], network, mark }, x, open) {
  const modes = network.modes.map((mode) => mode.name);
  /** @type {(alert: Alert) => boolean} */
  const isMarked = (alert) => hasRow(modes, alert.labels, mark);
  const groups = d3.groups(alerts, (alert) => Math.floor(Math.max(0, x(spanOf(alert)[0])) / MARK_WIDTH));
  const most = d3.max(groups, ([, group]) => group.length) ?? 1;
  return groups.map(([place, group]) => {
    const [first] = d3.sort(
      group,
      (alert) => !isMarked(alert),
      (alert) => -alert.score,
    );
    const others = group.length > 1 ? `, and ${counted(group.length - 1, 'other alert')}` : '';
    return svg(
      'g',
      {
        class: `alert-mark ${isMarked(first) ? 'marked' : ''}`,
        transform: `translate(${place * MARK_WIDTH},${BOTTOM})`,
        onclick: () => open(first),
      },
      svg('title', {}, alertText(first, modes) + others),
      svg('rect', { width: MARK_WIDTH, height: HEIGHT - BOTTOM }),
      svg('path', { d: `M1,2h${MARK_WIDTH - 2}v${1 + (MARKS_HEIGHT - 3) * (group.length / most)}H1z` }),
    );
  });
}

/** @type {(state: import('./timeline.js').TimelineState, x: Scale, openAlert: (alert: Alert) => void) => Content} */
export function timelinePicture(state, x, openAlert) {
  const { network, window, pin } = state;
  const width = x.range()[1];
  const ticks = calendarTicks(window, network.clock, tickCount(width)).map(({ position, text }) => ({
    x: x(position),
    text,
  }));
  return [
    svg('g', { transform: `translate(0,${TOP})` }, tickRow(ticks, width, BOTTOM + MARKS_HEIGHT - TOP)),
    levelBars(state.outline, x, network.step),
    alertMarks(state, x, openAlert),
    pin &&
      svg('rect', {
        class: 'pinned',
        x: x(pin[0]),
        y: TOP,
        width: Math.max(2, x(pin[1]) - x(pin[0])),
        height: BOTTOM - TOP,
      }),
  ];
}
