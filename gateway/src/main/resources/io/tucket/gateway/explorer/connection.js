// Asks the server what it has, again and again. An open stream would take one of the six connections that a browser
// allows for all its tabs, and could not show that the server hangs.
import { api, asApiError } from './api.js';

const FOLLOWING_MILLIS = 1000;
const IDLE_MILLIS = 2000;
const LONGEST_PAUSE_MILLIS = 10_000;
const SILENT_MILLIS = 3000;
const GIVE_UP_MILLIS = 20_000;

export class Connection {
  /** @type {NetworkStatus[] | undefined} */
  networks;
  /** @type {Notice[] | undefined} */
  notices;
  /** @type {Intake | undefined} */
  intake;
  /**
   * Why the last attempt failed.
   * @type {import('./api.js').ApiError | undefined}
   */
  error;
  /** Whether the reply is overdue. */
  silent = false;
  /** @type {Date | undefined} */
  lastReply;
  /** Whether the tab was hidden since the last reply. The server may have been restarted meanwhile. */
  away = false;
  following = false;
  #attempt = new AbortController();
  #timer = 0;
  #onChange;
  #onReply;

  /**
   * @param {() => void} onChange
   * @param {(afterOutage: boolean) => void} onReply
   */
  constructor(onChange, onReply) {
    this.#onChange = onChange;
    this.#onReply = onReply;
    document.addEventListener('visibilitychange', () => {
      this.away = true;
      this.#onChange();
      this.#resume();
    });
  }

  /** Asks now, in place of any attempt that is under way. */
  async poll() {
    clearTimeout(this.#timer);
    this.#attempt.abort();
    const attempt = (this.#attempt = new AbortController());
    const start = performance.now();
    const overdue = setTimeout(() => {
      if (attempt.signal.aborted) return;
      this.silent = true;
      this.#onChange();
    }, SILENT_MILLIS);
    const error = await this.#ask(AbortSignal.any([attempt.signal, AbortSignal.timeout(GIVE_UP_MILLIS)])).catch(
      asApiError,
    );
    clearTimeout(overdue);
    if (attempt.signal.aborted) return;
    const afterOutage = Boolean(this.error) || this.away;
    this.away = document.hidden;
    this.error = error;
    this.silent = false;
    // A server with many networks is asked less often.
    const slowed = error ? 0 : Math.min(LONGEST_PAUSE_MILLIS, 3 * (performance.now() - start));
    this.#timer = setTimeout(() => this.#resume(), Math.max(this.following ? FOLLOWING_MILLIS : IDLE_MILLIS, slowed));
    if (!error) {
      this.lastReply = new Date();
      this.#onReply(afterOutage);
    }
    this.#onChange();
  }

  /** A tab that nobody sees asks nothing. */
  #resume() {
    if (!document.hidden && !this.error?.needsToken) this.poll();
  }

  /** @type {(signal: AbortSignal) => Promise<undefined>} */
  async #ask(signal) {
    // A server that comes back may have other flags.
    if (!this.intake || this.error || this.away) this.intake = await api.intake(signal);
    // Notices come first, since they can be read while the job does not answer.
    this.notices = await api.notices(signal);
    this.networks = await api.networks(signal);
    return undefined;
  }
}
