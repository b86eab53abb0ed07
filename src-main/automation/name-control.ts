import { sameJson } from '../common/json/same-json.js';
import { ANY, escapeReferences } from '../scenario-format/variables.js';
import { expectedText } from '../scenario-format/wildcards.js';

import type { Classifier } from './variable-values/classifier.js';
import { findControls, type Control } from './view-lines.js';

export interface Naming {
  name: string;
  list?: string;
  nth?: number;
}

/** How a step finds a control again: by its label, else by a steady id, else by its place among those like it. */
export function nameControl(control: Control, controls: Control[], classifier: Classifier): Naming {
  const isSteady = (label: string): boolean => label !== '' && !classifier.varies(label);
  const isSteadyId = (id: string): boolean => id !== '' && !classifier.mayVary(id);
  const list = control.kind === 'item' && isSteadyId(control.tap.id) ? control.tap.id : undefined;
  const inList = controls.filter(({ tap }) => tap.id === control.tap.id);
  const finds = (name: string, among: Control[]): boolean => {
    const found = findControls(among, name);
    return found.length > 0 && found.every(({ tap }) => sameJson(tap, control.tap));
  };

  const names = [isSteady(control.label) && control.label, isSteadyId(control.id) && control.id].filter(
    (name) => name !== false,
  );
  for (const name of names) if (finds(name, controls)) return { name };
  for (const name of names) if (list !== undefined && finds(name, inList)) return { name, list };

  const name = control.label || control.id;
  // An id in the label will be a variable, which tells it from the others. A time will be a wildcard.
  const shape = classifier.rewrite(escapeReferences(name), ({ kind, sure }) =>
    sure && kind !== 'id' ? ANY : undefined,
  );
  const alike = findControls(controls, expectedText(shape, new Map()));
  return { name, nth: alike.length > 1 ? alike.indexOf(control) + 1 : undefined };
}
