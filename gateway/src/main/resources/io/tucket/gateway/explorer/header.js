// The list of networks, the state of the connection, and the form for the token.
import { byId, html, replace, setText } from '../common/dom.js';
import { token } from './api.js';

/** @typedef {import('./connection.js').Connection} Connection */

/**
 * The page is live only while the server replies and the answer is up to date.
 * @type {(connection: Connection, live: boolean) => [string, string]}
 */
function connectionState({ error, silent, away, lastReply }, live) {
  const since = lastReply ? ` since ${d3.timeFormat('%H:%M:%S')(lastReply)}` : '';
  if (error?.needsToken) return ['Needs a token', ''];
  if (error || silent) return [`No answer${since}`, 'down'];
  if (away) return ['Connecting…', ''];
  if (live) return ['Live', 'live'];
  return [lastReply ? 'Connected' : 'Connecting…', ''];
}

/**
 * @param {(network: string) => void} onNetwork
 * @param {() => void} onToken
 */
export function createHeader(onNetwork, onToken) {
  const select = byId('network', HTMLSelectElement);
  const login = byId('login', HTMLFormElement);
  const input = byId('token', HTMLInputElement);
  const problem = byId('login-problem', HTMLElement);
  /** @type {Error | undefined} */
  let lastRefusal;
  let listed = '';

  select.onchange = () => onNetwork(select.value);
  login.addEventListener('submit', (event) => {
    event.preventDefault();
    token.set(input.value);
    setText(problem, '');
    onToken();
  });

  /** @type {(error: Error) => void} */
  function askForToken(error) {
    lastRefusal = error;
    setText(
      problem,
      token.exists()
        ? "The server did not accept that token. It is the text in the server's --token-file or TUCKET_TOKEN."
        : '',
    );
    token.forget();
    input.select();
    input.focus();
  }

  return {
    /** @type {(connection: Connection, network: string | undefined, live: boolean) => void} */
    update(connection, network, live) {
      const { networks = [], error } = connection;
      const names = networks.map((each) => each.network);
      // Making the list anew would close it under the user's hand.
      if (listed !== JSON.stringify(names))
        replace(
          select,
          names.map((name) => html('option', { value: name }, name)),
        );
      listed = JSON.stringify(names);
      if (select.value !== network) select.value = network ?? '';
      byId('network-field', HTMLElement).hidden = !names.length;
      const [text, kind] = connectionState(connection, live);
      const state = byId('connection', HTMLElement);
      setText(state, text);
      state.className = kind;
      login.hidden = !error?.needsToken;
      if (error?.needsToken && error !== lastRefusal) askForToken(error);
    },
  };
}
