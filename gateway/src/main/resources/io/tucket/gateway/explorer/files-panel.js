// Where a file can be put, and what became of those that were.
import { add, banner, byId, html, replace, setText } from '../common/dom.js';
import { redraw } from '../common/redraw.js';
import { counted } from '../common/text.js';
import { headline, noticeEntry, severity } from './notices.js';
import { createUpload } from './upload.js';

/** @type {(intake: Intake) => string} */
function whereToPut({ writable, watched }) {
  const folder = `in the server's folder '${watched}'`;
  const kinds = 'a CSV, Parquet, Excel or NetCDF file';
  if (writable)
    return `Drop ${kinds} on this page, or choose it below.${watched ? ` You can also put it ${folder}.` : ''}`;
  if (watched) return `Put ${kinds} ${folder}. To drop files on this page, start the server with --writable.`;
  return 'This server takes no files. To drop them on this page, start tucket serve with --writable. A deployed job also takes them from tucket send.';
}

/**
 * When the page opens, a file that went well is no news, and neither is a notice that was read before a reload.
 * @type {(notice: Notice) => boolean}
 */
const isOldNews = (notice) =>
  severity(notice) === 'info' || notice.time <= (sessionStorage.getItem('noticesSeenUntil') ?? '');

/** @param {(network: string | undefined) => void} onSent */
export function createFilesPanel(onSent) {
  const panel = byId('files', HTMLElement);
  const toggle = byId('files-toggle', HTMLButtonElement);
  const notices = byId('notices', HTMLElement);
  /** @type {{intake?: Intake, notices: Notice[], empty: boolean}} */
  let state = { notices: [], empty: false };
  let open = false;
  /**
   * The notices that need no banner any more.
   * @type {Set<string> | undefined}
   */
  let seen;
  let drawn = '';

  /** @type {(wanted: boolean) => void} */
  function setOpen(wanted) {
    open = wanted;
    show();
    if (open) panel.scrollIntoView({ block: 'nearest' });
  }

  function markSeen() {
    seen = new Set(state.notices.map((notice) => JSON.stringify(notice)));
    if (state.notices.length) sessionStorage.setItem('noticesSeenUntil', state.notices[0].time);
  }

  /** Tells of the newest problem that has come while the panel was closed. */
  function showNews() {
    const fresh = state.notices.filter((notice) => !seen?.has(JSON.stringify(notice)));
    const [newest, ...others] = fresh.filter((notice) => severity(notice) !== 'info');
    setText(toggle, fresh.length ? `Files (${fresh.length} new)` : 'Files');
    const news = byId('news', HTMLElement);
    if (!newest) return replace(news);
    const text = headline(newest) + (others.length ? ` See also ${counted(others.length, 'other notice')}.` : '');
    if (news.firstChild?.firstChild?.textContent !== text)
      replace(
        news,
        banner(severity(newest), [text, html('button', { type: 'button', onclick: () => setOpen(true) }, 'Details')]),
      );
  }

  function show() {
    const { intake, empty } = state;
    panel.hidden = !intake || !(open || empty);
    panel.classList.toggle('empty', empty);
    toggle.hidden = !intake || empty;
    toggle.setAttribute('aria-expanded', String(open));
    if (!panel.hidden) markSeen();
    showNews();
    if (!intake || panel.hidden) return;
    setText(byId('files-title', HTMLElement), empty ? 'No networks yet' : 'Files');
    setText(byId('files-where', HTMLElement), whereToPut(intake));
    if (drawn === JSON.stringify(state.notices)) return;
    drawn = JSON.stringify(state.notices);
    redraw(notices, () =>
      add(notices, html('div', { class: 'scroll', 'data-key': 'notices' }, state.notices.map(noticeEntry))),
    );
  }

  const upload = createUpload({
    onDrop: () => setOpen(true),
    onSent(network) {
      open = true;
      onSent(network);
    },
  });
  toggle.onclick = () => setOpen(!open);

  return {
    /** @type {(connection: import('./connection.js').Connection, network: string | undefined) => void} */
    update({ intake, notices = [], networks, error }, network) {
      const empty = networks?.length === 0;
      // The panel of an empty page stays open for a notice that needs reading.
      if (state.empty && !empty) open ||= notices.slice(0, 1).some((notice) => severity(notice) !== 'info');
      state = { intake: error?.needsToken ? undefined : intake, notices, empty };
      if (!seen && networks) seen = new Set(notices.filter(isOldNews).map((notice) => JSON.stringify(notice)));
      upload.update(Boolean(intake?.writable), network, empty);
      show();
    },
  };
}
