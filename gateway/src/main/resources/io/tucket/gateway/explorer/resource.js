// Something that the page loads, and loads again when it wants another or the data has changed.
import { asApiError } from './api.js';

/** @template T */
export class Resource {
  /**
   * It stays while the next one loads, so that the page does not flash.
   * @type {T | undefined}
   */
  value;
  /** @type {import('./api.js').ApiError | undefined} */
  error;
  /** Whether the value is what is wanted now, though the data may have changed since. */
  current = false;
  /** @type {string | undefined} */
  #key;
  /** @type {string | undefined} */
  #version;
  /** @type {AbortController | undefined} */
  #loading;
  #started = 0;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** For how many milliseconds a load has been under way. */
  get waited() {
    return this.#loading ? performance.now() - this.#started : 0;
  }

  /**
   * Another key stops the load that is under way. Another version waits for it, or a fast feed would let none finish.
   *
   * @param {unknown} key says what is wanted
   * @param {unknown} version says of which data
   * @param {(signal: AbortSignal) => Promise<T>} load
   */
  want(key, version, load) {
    const [newKey, newVersion] = [JSON.stringify(key), JSON.stringify([version])];
    if (newKey === this.#key && (newVersion === this.#version || this.#loading)) return;
    if (newKey !== this.#key) {
      this.current = false;
      this.error = undefined;
    }
    this.#key = newKey;
    this.#version = newVersion;
    this.#start(load);
  }

  /** @param {(signal: AbortSignal) => Promise<T>} load */
  async #start(load) {
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    this.#started = performance.now();
    try {
      const value = await load(signal);
      if (signal.aborted) return;
      Object.assign(this, { value, error: undefined, current: true });
    } catch (cause) {
      if (signal.aborted) return;
      this.error = asApiError(cause);
      this.current &&= this.error.passing;
      if (!this.current) this.value = undefined;
    }
    this.#loading = undefined;
    this.#onChange();
  }

  /** Lets the next call of want load again. */
  expire() {
    this.#loading?.abort();
    this.#loading = this.#version = undefined;
  }

  clear() {
    this.expire();
    this.#key = this.value = this.error = undefined;
    this.current = false;
  }
}
