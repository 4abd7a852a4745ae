// Sends the files that are chosen, or dropped anywhere on the page.
import { add, byId, html, setText } from '../common/dom.js';
import { ownSentence } from '../common/text.js';
import { ApiError, api, asApiError } from './api.js';

const SWITCHES = ['revise', 'replace', 'grow'];

/**
 * Reads flags as a shell would split them, so that a message's advice can be pasted.
 * @type {(text: string) => URLSearchParams}
 */
function readFlags(text) {
  const words = (text.match(/("[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );
  const parameters = new URLSearchParams();
  for (let at = 0; at < words.length; at++) {
    const [, name, value] = /^--([^=]+)(?:=(.*))?$/s.exec(words[at]) ?? [];
    if (!name) throw new ApiError(`'${words[at]}' is no flag; write flags such as --encoding cp949`, 400);
    parameters.append(name, value ?? (words[at + 1]?.startsWith('--') === false ? words[++at] : ''));
  }
  return parameters;
}

/**
 * Files that cover the same hours must be read as one batch, so several go as one archive.
 * @type {(files: File[]) => Promise<File>}
 */
async function asOneFile(files) {
  if (files.length === 1) return files[0];
  if (typeof JSZip === 'undefined')
    await new Promise((onload, reject) => {
      const onerror = () => reject(new ApiError('the server cannot be reached'));
      add(document.head, Object.assign(html('script', { src: 'jszip.js' }), { onload, onerror }));
    });
  const archive = new JSZip();
  files.forEach((file) => archive.file(file.name, file));
  return new File([await archive.generateAsync({ type: 'blob' })], `${files.length} dropped files.zip`);
}

/**
 * The words with which all the files' names begin.
 * @type {(files: File[]) => string}
 */
function networkName(files) {
  const [first, ...others] = files.map((file) => file.name.replace(/(\.\w+)?(\.gz)?$/, '').split(/(?=[ _.-])/));
  const differing = first.findIndex((word, at) => others.some((words) => words[at] !== word));
  return first.slice(0, differing < 0 ? undefined : differing).join('') || 'files';
}

/**
 * @param {{onDrop: () => void, onSent: (network: string | undefined) => void}} listener
 */
export function createUpload({ onDrop, onSent }) {
  const form = byId('upload', HTMLFormElement);
  const chooser = byId('upload-files', HTMLInputElement);
  const network = byId('upload-network', HTMLInputElement);
  const button = byId('upload-send', HTMLButtonElement);
  const state = byId('upload-state', HTMLElement);
  /** @type {string | undefined} */
  let shownNetwork;
  let serverIsEmpty = false;

  /** @type {(text: string, isProblem?: boolean) => void} */
  function say(text, isProblem = false) {
    setText(state, text);
    state.classList.toggle('problem', isProblem);
  }

  async function send() {
    const files = [...(chooser.files ?? [])];
    if (!files.length) return say('Choose a file first.', true);
    button.disabled = true;
    say('Sending and reading…');
    try {
      const parameters = readFlags(byId('upload-flags', HTMLInputElement).value);
      // The browser refuses a file that has changed since it was chosen, and its error would look like the server's.
      await Promise.all(files.map((file) => file.slice(0, 1).arrayBuffer())).catch(() => {
        throw new ApiError('a file has changed since it was chosen, or is a folder; choose the files again', 400);
      });
      const file = await asOneFile(files);
      parameters.set('name', file.name);
      // With no name, the server would add the file to its only network.
      if (!parameters.has('network') && !parameters.has('network-column'))
        parameters.set('network', network.value.trim() || networkName(files));
      for (const name of SWITCHES)
        if (byId(`upload-${name}`, HTMLInputElement).checked && !parameters.has(name)) parameters.set(name, 'true');
      const notice = await api.send(file, parameters);
      say('');
      onSent(notice.networks?.[0]?.network ?? parameters.get('network') ?? undefined);
    } catch (cause) {
      const error = asApiError(cause);
      // A file that was not read has a notice, which says why.
      say(error.body && 'files' in error.body ? '' : ownSentence(error.message), true);
      onSent(undefined);
    }
    button.disabled = false;
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    send();
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Otherwise the browser would leave the page for the file.
    event.preventDefault();
    document.body.classList.add('dropping');
  });
  addEventListener('dragleave', () => document.body.classList.remove('dropping'));
  addEventListener('drop', (event) => {
    document.body.classList.remove('dropping');
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    onDrop();
    if (form.hidden) return;
    if (button.disabled) return say('Still sending. Drop the next files when these are in.');
    chooser.files = event.dataTransfer.files;
    // Data cannot simply be taken back, so a network that exists gets a file only after a look at the form.
    if (serverIsEmpty) send();
    else say('Check the network, and press Send.');
  });

  return {
    /** @type {(writable: boolean, name: string | undefined, empty: boolean) => void} */
    update(writable, name, empty) {
      serverIsEmpty = empty;
      form.hidden = !writable;
      if (name !== shownNetwork) network.value = name ?? '';
      shownNetwork = name;
    },
  };
}
