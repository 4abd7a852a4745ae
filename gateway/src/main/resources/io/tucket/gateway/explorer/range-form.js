// The date fields, the presets, following and the pin.
import { byId, html, replace, setText } from '../common/dom.js';
import { messageOf, ownSentence, whole } from '../common/text.js';
import { timeText } from '../common/time.js';
import { durationMillis, readRange, writeRange } from './flag-values.js';
import { NO_CLOCK, hasEnd, lastOf, rangeOf } from './network.js';
import { neighbour } from './units.js';

const PRESETS = [
  ['Last hour', '1h'],
  ['Day', '1d'],
  ['Week', '7d'],
  ['30 days', '30d'],
  ['Year', '1y'],
];

/**
 * Those that hold a few slices, and less than all.
 * @type {(network: Network) => {name: string, range: QueryRange}[]}
 */
function presetsOf({ clock, step, history }) {
  const all = clock
    ? PRESETS.map(([name, last]) => ({ name, last, length: durationMillis(last) }))
    : [100, 1000, 10_000].map((last) => ({ name: `Last ${whole(last)}`, last, length: last }));
  const useful = all.filter(({ length }) => length >= 4 * step && length < history[1] - history[0]);
  const named = useful.map(({ name, last }, at) => ({
    name: at || name.startsWith('Last') ? name : `Last ${name.toLowerCase()}`,
    range: { last },
  }));
  return [...named, { name: 'All', range: {} }];
}

/** @type {(range: QueryRange | undefined) => string} */
const nameOf = (range) => (range ? String(range.last ?? writeRange(range)) : '');

/**
 * @param {ChangeView} change
 * @param {(range: QueryRange, follow?: boolean) => void} choose
 */
export function createRangeForm(change, choose) {
  const form = byId('range', HTMLFormElement);
  const fields = [byId('from', HTMLInputElement), byId('to', HTMLInputElement)];
  const follow = byId('follow', HTMLInputElement);
  const pin = byId('pin', HTMLButtonElement);
  const presets = byId('presets', HTMLElement);
  /** @type {{view: View, network: Network, selection: Span}} */
  let state;
  // What is being typed must outlast the updates of live data.
  let edited = false;

  /** @type {(text: string) => void} */
  function showProblem(text) {
    setText(byId('range-problem', HTMLElement), text && ownSentence(text));
    fields.forEach((field) => field.setAttribute('aria-invalid', String(Boolean(text))));
  }

  function submit() {
    try {
      const texts = fields.map((field) => field.value.trim());
      // The fields hold times, so here four digits are a year and no index.
      const range = readRange(
        texts
          .map((text) => (state.network.clock ? text.replace(/^\d{4}$/, '$&-01').replace(/ (\d:)/, ' 0$1') : text))
          .join('..'),
      );
      if (!state.network.clock && (range.from || range.to)) throw new Error(NO_CLOCK);
      edited = false;
      showProblem('');
      choose(range);
    } catch (error) {
      showProblem(messageOf(error));
    }
  }

  form.addEventListener('input', () => (edited = true));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit();
  });
  form.addEventListener('focusout', ({ relatedTarget }) => {
    if (edited && !(relatedTarget instanceof Node && form.contains(relatedTarget))) submit();
  });
  follow.onchange = () => {
    const { view, selection, network } = state;
    if (!follow.checked) choose(rangeOf(selection, network));
    else if (!hasEnd(view.range)) change({ follow: true, range: view.range });
    else choose(lastOf(selection, network), true);
  };
  pin.onclick = () => {
    const range = rangeOf(state.selection, state.network);
    change(state.view.pin ? { pin: undefined } : { pin: range, ...(!state.view.follow && { range }) });
  };
  ['earlier', 'later'].forEach((id, at) => {
    byId(id, HTMLElement).onclick = () =>
      choose(rangeOf(neighbour(state.selection, 2 * at - 1, state.network), state.network));
  });

  return {
    /** @param {typeof state} next */
    update(next) {
      const { view, network, selection } = next;
      if (nameOf(view.range) !== nameOf(state?.view.range) || network.name !== state?.network.name) {
        edited = false;
        showProblem('');
      }
      state = next;
      fields.forEach((field, end) => {
        const text = network.clock ? timeText(selection[end]) : String(selection[end]);
        if (!edited && field.value !== text) field.value = text;
        field.placeholder = end ? 'the newest' : 'the first';
      });
      follow.checked = Boolean(view.follow);
      setText(pin, view.pin ? 'Unpin' : 'Pin to compare');
      const offered = presetsOf(network);
      if (presets.textContent !== offered.map(({ name }) => name).join(''))
        replace(
          presets,
          offered.map(({ name, range }) =>
            html('button', { type: 'button', onclick: () => choose(range, state.view.follow) }, name),
          ),
        );
      offered.forEach(({ range }, at) =>
        presets.children[at].setAttribute('aria-pressed', String(nameOf(range) === nameOf(view.range))),
      );
    },
  };
}
