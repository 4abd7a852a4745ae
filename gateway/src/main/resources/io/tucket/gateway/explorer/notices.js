// Says what became of a file.
import { hint, html } from '../common/dom.js';
import { capital, counted, sentence, some, whole } from '../common/text.js';

const OUTCOMES = /** @type {const} */ (['used', 'sent', 'repeated', 'replaced', 'skipped', 'refused']);
const SOURCES = new Map([
  ['http', 'sent over HTTP'],
  ['watch', 'from the watched folder'],
]);

/** @type {(notice: Notice) => 'info' | 'warning' | 'error'} */
export function severity({ status, skipped, refused, warnings }) {
  if (status !== 'OK') return 'error';
  return skipped || refused || warnings.length ? 'warning' : 'info';
}

/** @type {(notice: Notice) => string} */
function fileNames({ files, fileCount }) {
  return fileCount > 3 ? `${files[0]} and ${whole(fileCount - 1)} more files` : some(files, 3) || 'The input';
}

/** @type {(notice: Notice) => string} */
function account(notice) {
  if (notice.status !== 'OK') return 'Not read.';
  const parts = OUTCOMES.flatMap((outcome) => (notice[outcome] ? `${whole(notice[outcome])} ${outcome}` : []));
  const networks = some(notice.networks?.map(({ network }) => network) ?? [], 3);
  return `${counted(notice.read ?? 0, 'row')}${networks && ` for ${networks}`}: ${parts.join(', ') || 'none used'}.`;
}

/** @type {(notice: Notice) => string} */
export const headline = (notice) =>
  `${fileNames(notice)}: ${account(notice)}${notice.warnings.length ? ' It has a warning.' : ''}`;

/**
 * The causes name flags, and where a flag goes depends on how the file came.
 * @type {(notice: Notice) => string}
 */
function advice({ source, status, skipped, refused }) {
  if (status === 'OK' && !skipped && !refused) return 'Stored values change only if a file is read under --replace.';
  // The rows that were used have closed their steps.
  const late =
    status === 'OK' ? ' Rows for steps that are stored already need --revise, and other values --replace.' : '';
  if (source === 'http') return `Mend the file, or send it again with any flag that is named above.${late}`;
  if (source === 'watch')
    return `Mend the file, and it is read again. Or restart the server with any flag that is named above.${late}`;
  return `Mend the file or add any flag that is named above, and restart the server.${late}`;
}

/** @type {(notice: Notice) => HTMLElement} */
export function noticeEntry(notice) {
  const { message, reasons, warnings, time, source } = notice;
  const when = d3.timeFormat('%Y-%m-%d %H:%M:%S')(new Date(time));
  const causes = reasons.map(({ outcome, reason, count, examples }) =>
    html(
      'li',
      {},
      `${whole(count)} ${outcome}: ${sentence(reason)}`,
      examples.map((example) => html('span', { class: 'hint' }, example)),
    ),
  );
  return html(
    'div',
    { class: `notice ${severity(notice)}` },
    html('h3', {}, fileNames(notice), html('small', {}, `${when}, ${SOURCES.get(source) ?? 'read at the start'}`)),
    html('p', {}, account(notice), message && ` ${sentence(notice.status === 'OK' ? capital(message) : message)}`),
    (causes.length > 0 || warnings.length > 0) &&
      html(
        'ul',
        {},
        causes,
        warnings.map((warning) => html('li', {}, `Warning: ${sentence(warning)}`)),
      ),
    severity(notice) !== 'info' && hint(advice(notice)),
  );
}
