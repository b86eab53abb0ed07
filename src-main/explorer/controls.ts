// Chooses a control of a story's views, finds it again in a replay, and writes the step that uses it.
import { nameControl, type Naming } from '../automation/name-control.js';
import { createTokenizer, looksRandom } from '../automation/variable-values/tokens.js';
import type { Classifier } from '../automation/variable-values/classifier.js';
import { controlsOf, findControls, type Control } from '../automation/view-lines.js';
import type { Surface } from '../protocol/schemas/stage.js';
import type { Step } from '../scenario-format/definition.js';
import { ANY, escapeReferences } from '../scenario-format/variables.js';
import { expectedText } from '../scenario-format/wildcards.js';
import { nth, type ControlAddress, type TapMove } from './moves.js';

export interface Offered {
  lane: string;
  control: Control;
  /** The controls of its view that the same kind of step, a tap or typing, could name. */
  candidates: Control[];
  target: ControlAddress;
}

export const controlKey = ({ target }: Offered): string => `${target.surface} ${target.block}`;
const tokenize = createTokenizer();

/** One with neither a label nor an id is left out, since no step could name it. */
export function offeredOn(surfaces: Surface[]): Offered[] {
  return surfaces.flatMap(({ lane, view }, surface) => {
    const controls = controlsOf(view ?? []);
    return controls.flatMap((control, position) => {
      const block = control.tap.id;
      const item = position - controls.findIndex(({ tap }) => tap.id === block);
      const candidates = controls.filter(({ kind }) => (kind === 'input') === (control.kind === 'input'));
      return control.label || control.id
        ? [{ lane, control, candidates, target: { surface, block, item, position } }]
        : [];
    });
  });
}

export function choose(
  offered: Offered[],
  { target, pick }: TapMove,
  uses: Map<string, number>,
  last: ControlAddress | undefined,
): Offered | undefined {
  const again = ({ surface, block, item, position }: ControlAddress): Offered | undefined => {
    const there = offered.filter((one) => one.target.surface === surface);
    // A block whose id is random has another id in each run.
    return tokenize(block).some(looksRandom)
      ? there.find((one) => one.target.position === position)
      : there.filter((one) => one.target.block === block && one.target.item <= item).at(-1);
  };
  if (typeof target === 'object') return again(target);
  const repeated = target === 'again' && last ? again(last) : undefined;
  const keys = [...new Set(offered.map(controlKey))];
  const fewest = Math.min(...keys.map((key) => uses.get(key) ?? 0));
  const key = nth(target === 'rarest' ? keys.filter((one) => (uses.get(one) ?? 0) === fewest) : keys, pick);
  const items = offered.filter((one) => controlKey(one) === key);
  const style = Math.floor(pick / keys.length);
  return repeated ?? (style % 4 === 0 ? items.at(-1) : nth(items, Math.floor(style / 4)));
}

function stepWith({ lane, control }: Offered, { name, ...rest }: Naming, text: string): Step {
  return control.kind === 'input'
    ? { type: { in: lane, into: name, nth: rest.nth, text } }
    : { tap: { in: lane, on: name, ...rest } };
}

/** The step that uses the control in this run. */
export function stepNow(offered: Offered, text: string): Step {
  const { control, candidates } = offered;
  const list = control.kind === 'item' ? control.tap.id : undefined;
  const name = control.label || control.id;
  const alike = findControls(
    candidates.filter(({ tap }) => list === undefined || tap.id === list),
    name,
  );
  return stepWith(offered, { name, list, nth: alike.indexOf(control) + 1 || 1 }, text);
}

/** The step for a saved scenario. It avoids a label with a number, which may change once the module is fixed. */
export function stepForFile(offered: Offered, text: string, classifier: Classifier): Step {
  const { control, candidates, lane } = offered;
  const isCounting =
    control.kind !== 'item' &&
    /\d/.test(control.label) &&
    findControls(candidates, control.id)[0] === control;
  const naming = isCounting ? { name: control.id } : nameControl(control, candidates, classifier);
  const place = findControls(candidates, expectedText(ANY, new Map())).indexOf(control) + 1;
  const isStable = place === 0 || !classifier.mayVary(naming.name);
  const stableLane = classifier.rewrite(escapeReferences(lane), ({ text: token }) =>
    classifier.mayVary(token) ? ANY : undefined,
  );
  return stepWith(
    { ...offered, lane: stableLane },
    isStable ? escapeReferences(naming) : { name: ANY, nth: place },
    escapeReferences(text),
  );
}
