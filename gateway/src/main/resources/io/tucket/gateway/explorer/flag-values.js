// Reads and writes values as the command's flags spell them. A reader throws an Error that says what it takes.
import { parseTime } from '../common/time.js';

const DAY_NAMES = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const MONTH_NAMES = 'january february march april may june july august september october november december'.split(' ');
export const WEEKDAYS = DAY_NAMES.map((name) => name.slice(0, 3));
const UNIT_MILLIS = new Map(
  Object.entries({ ms: 1, s: 1e3, m: 6e4, min: 6e4, h: 36e5, d: 864e5, w: 6048e5, mo: 2_629_746e3, y: 31_556_952e3 }),
);

/** @type {(message: string) => never} */
function refuse(message) {
  throw new Error(message);
}

/**
 * The mean length of a duration such as 30d, or NaN.
 * @type {(text: string) => number}
 */
export function durationMillis(text) {
  const [, count, unit] = /^(\d{1,12}) ?([a-z]+)$/.exec(text) ?? [];
  const short = unit?.replace(
    /^(s)ec(onds?)?$|^(m)inutes?$|^(h)ours?$|^(d)ays?$|^(w)eeks?$|^(mo)nths?$|^(y)ears?$/,
    '$1$3$4$5$6$7$8',
  );
  return Number(count) * (UNIT_MILLIS.get(short) ?? NaN);
}

/** @type {(text: string, least: number, most: number) => number} */
export const readNumber = (text, least, most) =>
  /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
    ? Number(text)
    : refuse(`it must be a whole number from ${least} to ${most}`);

/** @type {(text: string) => boolean} */
export function readSwitch(text) {
  if (['', '1', 'true'].includes(text)) return true;
  return ['0', 'false'].includes(text) ? false : refuse('it must be 1 or 0');
}

/** @type {(text: string) => QueryRange} */
export function readLast(text) {
  if (/^[1-9]\d{0,11}$/.test(text)) return { last: Number(text) };
  return durationMillis(text) > 0 ? { last: text } : refuse('it must be a duration such as 30d, or a number of slices');
}

/**
 * Whole numbers are indices, and anything else is a time.
 * @type {(text: string) => QueryRange}
 */
export function readRange(text) {
  const ends = text.split('..').map((end) => end.trim());
  if (ends.length !== 2) refuse('a range is FROM..TO, such as 2015-03-01..2015-04-01 or 0..744');
  const reversed = 'the range must end after it starts';
  if (ends.every((end) => /^\d{0,15}$/.test(end))) {
    const [fromIndex, toIndex] = ends.map((end) => (end ? Number(end) : undefined));
    return toIndex !== undefined && toIndex <= (fromIndex ?? 0) ? refuse(reversed) : { fromIndex, toIndex };
  }
  const [from, to] = ends.map((end) =>
    end ? (parseTime(end) ?? refuse(`'${end}' is not a time such as 2015-03-01 or 2015-03-01 08:00`)) : undefined,
  );
  if (from && to && to.position - (to.offset ?? from.offset ?? 0) <= from.position - (from.offset ?? to.offset ?? 0))
    refuse(reversed);
  return { from: from?.text, to: to?.text };
}

/** @type {(range: QueryRange) => string} */
export const writeRange = ({ from, to, fromIndex, toIndex }) => `${from ?? fromIndex ?? ''}..${to ?? toIndex ?? ''}`;

/**
 * Reads a list such as sat,sun or 22..5, in which a span includes both ends.
 *
 * @type {(text: string, count: number, place: (word: string) => number, example: string) => number[]}
 */
function readPlaces(text, count, place, example) {
  const places = text.split(',').flatMap((part) => {
    const ends = part.split('..').map((word) => place(word.trim().toLowerCase()));
    if (ends.length > 2 || !ends.every((end) => end >= 0 && end < count))
      refuse(`it must be a list such as ${example}`);
    const length = (ends[ends.length - 1] - ends[0] + count) % count;
    return d3.range(length + 1).map((step) => (ends[0] + step) % count);
  });
  return d3.sort(new Set(places));
}

/** @type {(places: number[], word: (place: number) => string) => string} */
function writePlaces(places, word) {
  const starts = places.filter((place) => !places.includes(place - 1));
  const ends = places.filter((place) => !places.includes(place + 1));
  return starts.map((start, at) => word(start) + (ends[at] > start ? `..${word(ends[at])}` : '')).join(',');
}

/** @type {(word: string, names: string[]) => number} */
const placeOfName = (word, names) => names.findIndex((name) => word === name || word === name.slice(0, 3));

/** @type {(word: string) => number} */
const digits = (word) => (/^\d\d?$/.test(word) ? Number(word) : -1);

/** @type {(text: string) => string[]} */
export const readWeekdays = (text) =>
  readPlaces(text, 7, (word) => placeOfName(word, DAY_NAMES), 'mon..fri or sat,sun').map((place) => WEEKDAYS[place]);

/** @type {(days: string[]) => string} */
export const writeWeekdays = (days) =>
  writePlaces(
    days.map((day) => WEEKDAYS.indexOf(day)),
    (place) => WEEKDAYS[place],
  );

/** @type {(text: string) => number[]} */
export const readHours = (text) => readPlaces(text, 24, digits, '7..9 or 0,12');

/** @type {(hours: number[]) => string} */
export const writeHours = (hours) => writePlaces(hours, String);

/** @type {(text: string) => number[]} */
export const readMonths = (text) =>
  readPlaces(text, 12, (word) => Math.max(placeOfName(word, MONTH_NAMES), digits(word) - 1), 'dec..feb or 3,4').map(
    (place) => place + 1,
  );

/** @type {(months: number[]) => string} */
export const writeMonths = (months) =>
  writePlaces(
    months.map((month) => month - 1),
    (place) => MONTH_NAMES[place].slice(0, 3),
  );

/**
 * Reads MODE=LABEL. A backslash keeps an = in the mode's name.
 * @type {(text: string) => RowName}
 */
export function readRow(text) {
  const [, mode, label] = /^((?:\\.|[^=\\])+)=(.*)$/s.exec(text) ?? refuse('it must be MODE=LABEL');
  return { mode: mode.replace(/\\([\\=])/g, '$1'), label };
}

/** @type {(mode: string, label: string) => string} */
export const writeRow = (mode, label) => `${mode.replace(/[\\=]/g, '\\$&')}=${label}`;

/**
 * Reads MODE=A,B, in which a backslash keeps a comma or another backslash.
 * @type {(text: string) => [string, string[]]}
 */
export function readRows(text) {
  const { mode, label } = readRow(text);
  const labels = `${label},`.match(/(\\[\\,]|[^,])*,/g) ?? [];
  return [mode, labels.map((each) => each.slice(0, -1).replace(/\\([\\,])/g, '$1'))];
}

/** @type {(mode: string, labels: string[]) => string} */
export const writeRows = (mode, labels) =>
  writeRow(mode, String(labels.map((label) => label.replace(/[\\,]/g, '\\$&'))));
