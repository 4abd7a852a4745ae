// Lays cards out side by side.
import { add, hint, html } from '../common/dom.js';

/**
 * All of a row's cards exist before any is drawn, since a picture takes its card's width.
 * @type {(parent: HTMLElement, cards: Card[]) => void}
 */
export function cardRow(parent, cards) {
  if (!cards.length) return;
  const bodies = cards.map(() => html('div'));
  const sections = cards.map((card, at) =>
    html(
      'section',
      { class: `card ${card.kind ?? ''}`, 'data-key': `card ${card.title}` },
      html('h2', {}, card.title),
      hint(card.hint),
      bodies[at],
    ),
  );
  add(parent, html('div', { class: `cards ${cards.length === 4 ? 'pairs' : ''}` }, sections));
  cards.forEach((card, at) => card.draw(bodies[at]));
}
