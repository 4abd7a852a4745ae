// Starts the explorer. Whatever happens, update() works out the whole page from the view and from what is loaded.
import { banner, byId, replace } from '../common/dom.js';
import { whenChanged } from '../common/redraw.js';
import { ownSentence } from '../common/text.js';
import { createActions } from './actions.js';
import { Address } from './address.js';
import { Connection } from './connection.js';
import { createFilesPanel } from './files-panel.js';
import { createHeader } from './header.js';
import { Loader, coveredBy } from './loader.js';
import { closeMenusWhenLeft } from './menus.js';
import { firstRange, spanIn } from './network.js';
import { decompositionQuery, fitView } from './view-query.js';
import { createWorkspace } from './workspace.js';

const NOT_READY = 503;

/** @type {import('./actions.js').Place | undefined} */
let place;
/** @type {ReturnType<typeof fitView>} */
let fitted = { view: {}, problems: [] };
/**
 * A view that names no network keeps the one it got, though another comes to be first.
 * @type {string | undefined}
 */
let firstNetwork;

closeMenusWhenLeft();
const address = new Address(update);
const loader = new Loader(update);
const connection = new Connection(update, (afterOutage) => loader.retry(afterOutage));
const workspace = createWorkspace(createActions(address, () => place));
const header = createHeader(showNetwork, () => connection.poll());
const files = createFilesPanel(async (network) => {
  await connection.poll();
  if (network !== undefined && network !== place?.network.name) showNetwork(network);
});
const [onView, onProblems] = [whenChanged(), whenChanged()];

/** @type {(network: string) => void} */
function showNetwork(network) {
  address.set({ network, follow: address.view.follow });
}

/**
 * Why the page cannot show a network as it is now.
 * @type {(name: string | undefined, status: NetworkStatus | undefined) => ['info' | 'error', string][]}
 */
function obstacles(name, status) {
  const { networks, silent } = connection;
  const error = connection.error ?? loader.network.error;
  const stale = place ? ' What is shown may be out of date.' : '';
  if (error?.needsToken) return [];
  if (error) {
    const kind = error.code === NOT_READY && !networks ? 'info' : 'error';
    return [[kind, `${ownSentence(error.message)} Trying again…${stale}`]];
  }
  if (silent) return [['error', `The server does not answer.${stale}`]];
  if (networks?.length && !status)
    return [['info', `No network is named '${name}'. Pick another, or wait for its data.`]];
  return status && !status.slices ? [['info', 'This network has no slices yet. Waiting for data…']] : [];
}

/**
 * Returns whether the answer is that of the view.
 * @type {(network: Network) => boolean}
 */
function showWorkspace(network) {
  onView([address.view, network], () => (fitted = fitView(address.view, network)));
  const { view } = fitted;
  if (!address.settling) loader.wantView(view, network);
  const { current, value } = loader.findings;
  const upToDate = current && JSON.stringify(value?.query) === JSON.stringify(decompositionQuery(view, network));
  const selection = spanIn(
    view.range ?? firstRange(network),
    network,
    upToDate && value ? coveredBy(value) : undefined,
  );
  place = { view, network, selection };
  workspace.show(place, loader, upToDate);
  return upToDate;
}

function update() {
  const { networks = [], error } = connection;
  if (!networks.some((each) => each.network === firstNetwork)) firstNetwork = networks[0]?.network;
  const name = address.view.network ?? firstNetwork;
  const status = networks.find((each) => each.network === name);
  const network = loader.wantNetwork(error?.needsToken ? undefined : status);
  place = undefined;
  const upToDate = network ? showWorkspace(network) : false;
  if (!network) workspace.hide();
  connection.following = Boolean(address.view.follow) || !networks.length;
  header.update(connection, name, Boolean(address.view.follow) && upToDate && !loader.isBehind);
  files.update(connection, name);
  const problems = [...address.problems, ...(network ? fitted.problems : [])];
  const blocking = obstacles(name, status);
  onProblems([JSON.stringify([blocking, problems])], () =>
    replace(
      byId('problems', HTMLElement),
      blocking.map(([kind, text]) => banner(kind, text)),
      problems.map((text) => banner('warning', text)),
    ),
  );
  document.title = network ? `${network.name} - Tucket explorer` : 'Tucket explorer';
}

connection.poll();
