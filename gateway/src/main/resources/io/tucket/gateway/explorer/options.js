// The row of controls for what is decomposed, and how.
import { byId, replace } from '../common/dom.js';
import { calendarMenu } from './calendar-menu.js';
import { clusterFields, modelMenu } from './model-menus.js';
import { rowMenu } from './row-menu.js';

/** @param {ChangeView} change */
export function createOptions(change) {
  /** @type {import('./menus.js').Control[]} */
  let controls = [];
  let madeFor = '';
  return {
    /** @type {(view: View, network: Network) => void} */
    update(view, network) {
      // New slices must not close a menu, so the controls are made anew only for another definition.
      const definition = JSON.stringify(network.definition);
      if (definition !== madeFor) {
        madeFor = definition;
        controls = [
          ...network.modes.map((mode) => rowMenu(mode, change)),
          ...(network.clock ? [calendarMenu(change)] : []),
          modelMenu(network, change),
          clusterFields(network, change),
        ];
        replace(
          byId('options', HTMLElement),
          controls.map((control) => control.element),
        );
      }
      controls.forEach((control) => control.update(view));
    },
  };
}
