// How far each mode's rows moved between two ranges.
import { topRows } from '../charts/row-names.js';
import { add, hint, html } from '../common/dom.js';

// A smaller share of a typical row comes from rounding, as when a range is compared with itself.
const LEAST_SIZE = 0.005;

/**
 * Each row's movement as a share of a typical row. The squared lengths of the compared rows sum to one.
 * @type {(change: ModeComparison) => Score[]}
 */
function sizes({ movement }) {
  const root = Math.sqrt(movement.filter((moved) => moved !== null).length);
  return movement.map((moved) => moved && moved * root);
}

/** @type {(change: ModeComparison) => boolean} */
export const hasMoved = (change) => sizes(change).some((size) => size !== null && size >= LEAST_SIZE);

/** @type {(body: HTMLElement, scene: Scene, factor: Factor, change: ModeComparison) => void} */
function drawMovement(body, scene, factor, change) {
  const standOut = change.movedMost.length > 0;
  const angles = change.angles.slice(change.forcedAngles ?? 0).map((angle) => `${angle.toFixed(0)}°`);
  add(
    body,
    topRows(scene, factor, {
      title: standOut ? 'Moved most' : 'No row stands out',
      scores: sizes(change),
      format: '.0%',
      among: standOut ? change.movedMost : undefined,
    }),
    angles.length > 0 && hint(`The patterns turned by ${angles.join(', ')}. At 90° one is wholly new.`),
  );
}

/** @type {(scene: Scene) => Card[]} */
export const movementCards = (scene) =>
  scene.answer.factors.slice(1).flatMap((factor) => {
    const change = scene.answer.comparison?.modes.find((each) => each.mode === factor.mode);
    if (!change) return [];
    return {
      kind: 'comparison',
      title: `What changed by ${factor.mode}`,
      hint: "A bar is how far a row's weights moved from those in the other range, as a share of a typical row's.",
      draw: (body) =>
        hasMoved(change) ? drawMovement(body, scene, factor, change) : add(body, html('p', {}, 'Nothing moved.')),
    };
  });
