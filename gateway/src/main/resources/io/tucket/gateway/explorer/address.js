// Holds the view, and keeps it in step with the browser's address and history.
import { readView, writeView } from './url.js';

// Keys repeat faster than a server should be asked, and than a browser lets its address change.
const SETTLE_MILLIS = 150;

export class Address {
  /** @type {View} */
  view = {};
  /**
   * What the address held that could not be read.
   * @type {string[]}
   */
  problems = [];
  #timer = 0;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#read();
    addEventListener('popstate', () => {
      this.#read();
      onChange();
    });
  }

  /** Whether more changes are likely to come at once. */
  get settling() {
    return this.#timer !== 0;
  }

  /** @type {(view: View, inSeries?: boolean) => void} */
  set(view, inSeries = false) {
    this.view = view;
    this.problems = [];
    this.#stopTimer();
    if (inSeries) this.#timer = setTimeout(() => this.set(view), SETTLE_MILLIS);
    else if (writeView(view) !== location.hash) history.pushState(null, '', writeView(view));
    this.#onChange();
  }

  #read() {
    this.#stopTimer();
    Object.assign(this, readView(location.hash));
  }

  #stopTimer() {
    clearTimeout(this.#timer);
    this.#timer = 0;
  }
}
