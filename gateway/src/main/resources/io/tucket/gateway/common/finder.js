// The box that finds a row of any mode by a part of its name.
import { displayName } from './answer.js';
import { html, replace, setText } from './dom.js';

// Browsers are slow with more suggestions than this. Typing still finds the others.
const SUGGESTIONS = 5000;

/**
 * @param {HTMLElement} parent
 * @param {(row: RowName | undefined) => void} onFind
 */
export function createFinder(parent, onFind) {
  /** @type {RowName[]} */
  let rows = [];
  let shown = '';
  const input = html('input', {
    id: 'find',
    type: 'search',
    list: 'find-rows',
    autocomplete: 'off',
    'aria-label': 'Find a row by its name',
  });
  const list = html('datalist', { id: 'find-rows' });
  const problem = html('span', { class: 'problem', role: 'status' });
  const form = html('form', { role: 'search' }, input, list, problem);
  replace(parent, form);

  function find() {
    const text = input.value.trim();
    const lower = text.toLowerCase();
    const found =
      rows.find((row) => displayName(row) === text || row.label === text) ??
      rows.find((row) => displayName(row).toLowerCase().includes(lower));
    setText(problem, text && !found ? 'No such name.' : '');
    if (text && found) input.value = displayName(found);
    onFind(text ? found : undefined);
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    find();
  });
  input.addEventListener('input', (event) => {
    // A suggestion or the box's cross counts at once, and typing only with Enter.
    if (!input.value || !(event instanceof InputEvent) || event.inputType === 'insertReplacementText') find();
  });

  return {
    /** @param {RowName[]} all */
    setRows(all) {
      rows = all;
      input.placeholder = `Find ${[...new Set(all.map((row) => row.mode))].slice(0, 2).join(' or ')}`;
      replace(
        list,
        all.slice(0, SUGGESTIONS).map((row) => html('option', { value: displayName(row) })),
      );
    },
    /** @param {RowName | undefined} mark */
    setMark(mark) {
      const name = mark ? displayName(mark) : '';
      if (name !== shown && !(problem.textContent && !name)) {
        input.value = name;
        setText(problem, '');
      }
      shown = name;
    },
  };
}
