// The labels under a time axis.
import { svg } from '../common/dom.js';

const CHARACTER_WIDTH = 6.5;

/**
 * How many ticks a width has room for.
 * @type {(width: number) => number}
 */
export const tickCount = (width) => Math.max(3, Math.floor(width / 115));

/**
 * Each label starts at its tick, as a period does. One that has no room is left out.
 *
 * @type {(ticks: {x: number, text: string}[], width: number, top: number) => SVGElement}
 */
export function tickRow(ticks, width, top) {
  let free = -Infinity;
  return svg(
    'g',
    { class: 'ticks' },
    ticks.map(({ x, text: full }, at) => {
      // The first label's year must not cost the second its place.
      const crowds = at === 0 && x + 8 + CHARACTER_WIDTH * full.length > ticks[1]?.x;
      const text = crowds ? full.replace(/^(\d+ \w+) \d{4}$/, '$1') : full;
      const end = x + 4 + CHARACTER_WIDTH * text.length;
      if (x < free || end > width) return undefined;
      free = end + 4;
      return [svg('line', { x1: x, x2: x, y1: 0, y2: top + 16 }), svg('text', { x: x + 4, y: top + 14 }, text)];
    }),
  );
}
