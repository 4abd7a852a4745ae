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

/** @type {(date: Date, before: Date | undefined, apart: number) => string} */
function tickFormat(date, before, apart) {
  const newYear = before?.getUTCFullYear() !== date.getUTCFullYear();
  const newDay = !before || d3.utcDay(before) < d3.utcDay(date);
  if (apart < 0.9 * DAY && d3.utcDay(date) < date)
    return `${newDay ? '%-d %b ' : ''}%H:%M${apart < 55_000 ? ':%S' : ''}`;
  if (apart < 28 * DAY) return newYear ? '%-d %b %Y' : '%-d %b';
  if (date.getUTCMonth() === 0) return '%Y';
  return newYear ? '%b %Y' : '%b';
}

/**
 * About so many round positions. A tick names its day or year where that changes.
 *
 * @param {Span} span
 * @param {boolean} clock
 * @param {number} count
 * @param {(position: number) => number} [existing] moves a tick on to a position that the axis has
 */
export function calendarTicks(span, clock, count, existing = (position) => position) {
  const round = clock
    ? d3.utcTicks(new Date(span[0]), new Date(span[1]), count).map(Number)
    : d3.ticks(...span, count).filter(Number.isInteger);
  const apart = round.length > 1 ? (round[round.length - 1] - round[0]) / (round.length - 1) : span[1] - span[0];
  return [...new Set(round.map(existing))].map((position, at, all) => {
    const date = new Date(position);
    const format = tickFormat(date, at ? new Date(all[at - 1]) : undefined, apart);
    return { position, text: clock ? d3.utcFormat(format)(date) : String(position) };
  });
}
