// Saves what the page shows.
import { byId, setText } from '../common/dom.js';
import { ownSentence } from '../common/text.js';
import { rangeText } from '../common/time.js';
import { api, asApiError } from './api.js';
import { hasEnd } from './network.js';

/** @type {(content: Blob, network: string, name: string) => void} */
function save(content, network, name) {
  const href = URL.createObjectURL(content);
  const download = `${network}-${name.replaceAll(':', '')}`.replace(/[^\p{L}\p{N}._-]+/gu, '-');
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * The server writes the table, so it is the command's.
 * @type {(query: Query, name: string) => Promise<void>}
 */
export const saveCsv = async (query, name) => save(await api.askForCsv(query), query.network, `${name}.csv`);

/**
 * The query for just the slices that its answer covers, whatever has arrived since.
 * @type {(query: Query, answer: Decomposition) => Query}
 */
function sameSlices(query, { fromIndex, toIndex, status }) {
  const closed = status === 'OK' && hasEnd(query);
  return closed ? query : { ...query, from: undefined, to: undefined, last: undefined, fromIndex, toIndex };
}

/** @type {(scene: Scene, alerts: Answer | undefined) => Promise<Blob>} */
async function reportOf({ answer, definition, colours, mark }, alerts) {
  const answers = [{ ...answer, id: rangeText(answer) }, ...(alerts?.alerts ? [{ ...alerts, id: 'alerts' }] : [])];
  const data = { answers, definitions: [definition], colours, mark };
  // With no "<" in the data, no label can end its script element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  const page = (await api.emptyReport()).replace(/(?<=<script id="data"[^>]*>)[^<]*/, () => json);
  return new Blob([page], { type: 'text/html' });
}

export function createDownloads() {
  const menu = byId('downloads', HTMLDetailsElement);
  const problem = byId('download-problem', HTMLElement);
  /** @type {{scene: Scene, query: Query, alerts?: Answer} | undefined} */
  let shown;

  /**
   * A file is named after its own answer.
   * @type {Record<string, (scene: Scene, query: Query, name: string) => Promise<void>>}
   */
  const savers = {
    json: async ({ answer }, _, name) =>
      save(new Blob([JSON.stringify(answer)], { type: 'application/json' }), answer.network, `${name}.json`),
    csv: (_, query, name) => saveCsv(query, name),
    alerts: (_, { network, from, to, fromIndex, toIndex, select }, name) =>
      saveCsv({ network, kind: 'alerts', from, to, fromIndex, toIndex, select }, `alerts-${name}`),
    report: async (scene, _, name) => save(await reportOf(scene, shown?.alerts), scene.answer.network, `${name}.html`),
  };
  const buttons = Object.entries(savers).map(([kind, saver]) => {
    const button = byId(`download-${kind}`, HTMLButtonElement);
    button.onclick = async () => {
      if (!shown) return;
      const { scene, query } = shown;
      try {
        await saver(scene, sameSlices(query, scene.answer), rangeText(scene.answer));
        setText(problem, '');
        menu.open = false;
      } catch (error) {
        setText(problem, ownSentence(asApiError(error).message));
      }
    };
    return button;
  });

  return {
    /** @param {typeof shown} next absent unless the page has the answer for its view */
    update(next) {
      shown = next;
      buttons.forEach((button) => (button.disabled = !next));
    },
  };
}
