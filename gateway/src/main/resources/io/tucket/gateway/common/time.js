// A position on a network's axis is a slice's index, or the network's own clock read as if it were UTC.
// So the pages show that clock whatever the browser's zone, and only the server needs the zone's rules.

export const DAY = 86_400_000;

// The forms that the command takes. A URL turns the offset's + into a space.
const TIME = /^(\d{4}-\d\d)(?:(-\d\d)(?:[T ](\d\d)(:\d\d)?(:\d\d(?:\.\d{1,9})?)? ?(Z|[+ -]\d\d(?::?\d\d){0,2})?)?)?$/i;

/**
 * Reads a month, a date, or a date and time.
 *
 * @param {string} text
 * @returns {{position: number, offset?: number, text: string} | undefined}
 */
export function parseTime(text) {
  const [, month, day = '-01', hour = '00', minute = ':00', second = '', zone] = TIME.exec(text.trim()) ?? [];
  const position = Date.parse(`${month}${day}T${hour}${minute}${second}Z`);
  // Date.parse takes 30 February for 2 March.
  if (!month || Number.isNaN(position) || !new Date(position).toISOString().startsWith(month + day)) return undefined;
  if (!zone) return { position, text: text.trim().replace(' ', 'T') };
  const [hours = 0, minutes = 0, seconds = 0] = (zone.match(/\d\d/g) ?? []).map(Number);
  return {
    position,
    offset: (zone.startsWith('-') ? -1000 : 1000) * (3600 * hours + 60 * minutes + seconds),
    text: `${month}${day}T${hour}${minute}${second}${zone.replace(' ', '+')}`,
  };
}

/**
 * The position of a time that the server wrote.
 * @type {(time: string) => number}
 */
export const positionOf = (time) => Date.parse(time.replace(/(Z|[+-]\d\d(:\d\d){1,2})$/, 'Z'));

/** @type {(range: Covered) => Span} */
export const spanOf = ({ from, to, fromIndex, toIndex }) =>
  from && to ? [positionOf(from), positionOf(to)] : [fromIndex, toIndex];

/** @type {(position: number, dateOnly?: boolean) => string} */
export function timeText(position, dateOnly = position % DAY === 0) {
  const text = new Date(position).toISOString().slice(0, -1).replace('T', ' ');
  return dateOnly ? text.slice(0, 10) : text.replace(/(:00)?\.000$/, '');
}

/** @type {(span: Span, clock: boolean) => string} */
export function spanText(span, clock) {
  if (!clock) return `slices ${span[0]} to ${span[1]}`;
  const dates = span.every((position) => position % DAY === 0);
  return span.map((position) => timeText(position, dates)).join(' to ');
}

/** @type {(range: Covered) => string} */
export const rangeText = (range) => spanText(spanOf(range), Boolean(range.from));

/** @type {(date: Date, first: boolean) => string} */
function tickFormat(date, first) {
  if (d3.utcDay(date) < date) return `${first ? '%-d %b ' : ''}%H:%M${d3.utcMinute(date) < date ? ':%S' : ''}`;
  if (d3.utcMonth(date) < date) return first ? '%-d %b %Y' : '%-d %b';
  return d3.utcYear(date) < date ? (first ? '%b %Y' : '%b') : '%Y';
}

/**
 * About so many round positions. The first one says more, so that the others can be placed.
 *
 * @type {(span: Span, clock: boolean, count: number) => {position: number, text: string}[]}
 */
export function calendarTicks(span, clock, count) {
  if (!clock)
    return d3
      .ticks(...span, count)
      .filter(Number.isInteger)
      .map((position) => ({ position, text: String(position) }));
  return d3
    .scaleUtc(span, [0, 1])
    .ticks(count)
    .map((date, at) => ({ position: Number(date), text: d3.utcFormat(tickFormat(date, at === 0))(date) }));
}
