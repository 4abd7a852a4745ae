// Spells numbers and lists.

/** @type {(text: string) => string} */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * Makes a sentence of a server's message.
 * @type {(text: string) => string}
 */
export const sentence = (text) => (/[.…]$/.test(text) ? text : `${text}.`);

/**
 * The same for a message that stands alone, and does not begin with a name.
 * @type {(text: string) => string}
 */
export const ownSentence = (text) => sentence(capital(text));

/** @type {(error: unknown) => string} */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @type {(count: number) => string} */
export const whole = (count) => count.toLocaleString('en');

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @type {(share: number) => string} */
export const percent = (share) => (share > 0 && share < 0.001 ? '<0.1%' : d3.format('.1%')(share));

/** @type {(value: number) => string} */
export const weight = (value) => d3.format('.3f')(value);

/**
 * A value of any size, with four digits or as a whole number.
 * @type {(value: Score | undefined) => string}
 */
export function quantity(value) {
  if (typeof value !== 'number' || !Number.isFinite(value)) return 'none';
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return d3.format('.3~e')(value);
  return d3.format(size >= 1000 ? ',.0f' : '.4~r')(value);
}

/** @type {(items: string[], most: number) => string} */
export function some(items, most) {
  const named = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return new Intl.ListFormat('en-GB').format(named);
}

/** @type {(text: string, most: number) => string} */
export function shorten(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}
