// Chooses slices by their weekday, hour and month.
import { html, setText } from '../common/dom.js';
import { capital, messageOf, sentence } from '../common/text.js';
import { WEEKDAYS, readHours, readMonths, writeHours, writeMonths, writeWeekdays } from './flag-values.js';
import { createMenu, field, showValue } from './menus.js';

/** @type {(change: ChangeView) => import('./menus.js').Control} */
export function calendarMenu(change) {
  let chosen = WEEKDAYS;
  const problem = html('p', { class: 'problem', role: 'alert' });

  /** @type {(day: string) => void} */
  function toggle(day) {
    const days = WEEKDAYS.filter((each) => chosen.includes(each) !== (each === day));
    setText(problem, days.length ? '' : 'Keep at least one day.');
    if (days.length) change({ weekdays: days.length < WEEKDAYS.length ? days : undefined });
  }

  /** @type {(name: 'hours' | 'months', example: string, read: (text: string) => number[]) => HTMLInputElement} */
  function listInput(name, example, read) {
    const input = html('input', { id: name, placeholder: `all, or such as ${example}`, autocapitalize: 'off' });
    input.onchange = () => {
      try {
        change({ [name]: ['', 'all'].includes(input.value.trim()) ? undefined : read(input.value) });
        setText(problem, '');
      } catch (error) {
        setText(problem, sentence(`${capital(name)}: ${messageOf(error)}`));
      }
    };
    return input;
  }

  const days = WEEKDAYS.map((day) =>
    html('button', { type: 'button', id: day, onclick: () => toggle(day) }, capital(day)),
  );
  const hours = listInput('hours', '7..9', readHours);
  const months = listInput('months', 'dec..feb', readMonths);
  const menu = createMenu(
    'Days',
    html('div', { class: 'group-of-buttons days', role: 'group', 'aria-label': 'Weekdays' }, days),
    field('Hours', hours),
    field('Months', months),
    problem,
  );
  return {
    element: menu.element,
    update(view) {
      chosen = view.weekdays ?? WEEKDAYS;
      days.forEach((button) => button.setAttribute('aria-pressed', String(chosen.includes(button.id))));
      const [hoursText, monthsText] = [writeHours(view.hours ?? []), writeMonths(view.months ?? [])];
      if (!problem.textContent) {
        showValue(hours, hoursText);
        showValue(months, monthsText);
      }
      const parts = [writeWeekdays(view.weekdays ?? []), hoursText && `${hoursText} h`, monthsText].filter(Boolean);
      menu.describe(parts.join(', ') || 'all', parts.length > 0);
    },
  };
}
