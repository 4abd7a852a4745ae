// Keeps the view in the URL's fragment.
import { messageOf, shorten } from '../common/text.js';
import * as flag from './flag-values.js';

/**
 * What each name in the URL sets.
 * @type {Record<string, (text: string, view: View) => Partial<View>>}
 */
const READERS = {
  network: (text) => ({ network: text }),
  range: (text) => ({ range: flag.readRange(text) }),
  last: (text) => ({ range: flag.readLast(text) }),
  pin: (text) => ({ pin: flag.readRange(text) }),
  zoom: (text) => ({ zoom: flag.readRange(text) }),
  follow: (text) => ({ follow: flag.readSwitch(text) }),
  select(text, { select = new Map() }) {
    const [mode, labels] = flag.readRows(text);
    return { select: select.set(mode, [...(select.get(mode) ?? []), ...labels]) };
  },
  weekdays: (text) => ({ weekdays: flag.readWeekdays(text) }),
  hours: (text) => ({ hours: flag.readHours(text) }),
  months: (text) => ({ months: flag.readMonths(text) }),
  ranks: (text) => ({ ranks: text.split(',').map((rank) => flag.readNumber(rank, 1, 4096)) }),
  center: (text) => ({ center: flag.readSwitch(text) }),
  exact: (text) => ({ exact: flag.readSwitch(text) }),
  clusters: (text) => ({ clusters: text === 'auto' ? text : flag.readNumber(text, 0, 100) }),
  'cluster-mode': (text) => ({ clusterMode: text }),
  cp: (text) => ({ cp: flag.readNumber(text, 0, 32) }),
  mark: (text) => ({ mark: flag.readRow(text) }),
  show(text, { show = new Map() }) {
    const { mode, label } = flag.readRow(text);
    return { show: show.set(mode, label) };
  },
  at: (text) => ({ at: flag.readRange(text) }),
};
const REPEATABLE = ['select', 'show'];

/** @type {(setting: string, cause: string) => string} */
export const unusable = (setting, cause) => `The address has ${shorten(setting, 80)}, which is not used: ${cause}.`;

/** @type {(fragment: string) => {view: View, problems: string[]}} */
export function readView(fragment) {
  /** @type {View} */
  const view = {};
  const problems = [];
  for (const [name, text] of new URLSearchParams(fragment.slice(1))) {
    try {
      if (!Object.hasOwn(READERS, name)) throw new Error(`the settings are ${Object.keys(READERS).join(', ')}`);
      const part = READERS[name](text, view);
      if (!REPEATABLE.includes(name) && Object.keys(part).some((key) => key in view))
        throw new Error('an earlier value sets the same');
      Object.assign(view, part);
    } catch (error) {
      problems.push(unusable(`${name}=${text}`, messageOf(error)));
    }
  }
  return { view, problems };
}

/** @type {(view: View) => string} */
export function writeView(view) {
  const { range, pin, zoom, at, mark } = view;
  /** @type {[string, string | number | boolean | undefined][]} */
  const settings = [
    ['network', view.network],
    range?.last ? ['last', range.last] : ['range', range && flag.writeRange(range)],
    ['pin', pin && flag.writeRange(pin)],
    ['zoom', zoom && flag.writeRange(zoom)],
    ['follow', view.follow],
    ['weekdays', view.weekdays && flag.writeWeekdays(view.weekdays)],
    ['hours', view.hours && flag.writeHours(view.hours)],
    ['months', view.months && flag.writeMonths(view.months)],
    ['ranks', view.ranks?.join(',')],
    ['center', view.center],
    ['exact', view.exact],
    ['clusters', view.clusters],
    ['cluster-mode', view.clusterMode],
    ['cp', view.cp],
    ['mark', mark && flag.writeRow(mark.mode, mark.label)],
    ['at', at && flag.writeRange(at)],
  ];
  view.show?.forEach((label, mode) => settings.push(['show', flag.writeRow(mode, label)]));
  view.select?.forEach((labels, mode) => settings.push(['select', flag.writeRows(mode, labels)]));
  const parts = settings.flatMap(([name, value]) =>
    value === undefined || value === false ? [] : `${name}=${encodeURIComponent(value === true ? 1 : value)}`,
  );
  // These three need no escape in a fragment, and are easier to read without.
  return `#${parts.join('&').replace(/%(3A|2C|3D)/g, decodeURIComponent)}`;
}
