// Says where a value that a person picked or recorded in one row is that row's variable.
import type { Step } from '../../scenario-format/definition.js';
import { parametersOf, type Inclusion, type Plan } from '../../scenario-format/plan.js';
import {
  mapLeaves,
  referencesIn,
  soleReferenceOf,
  spell,
  stringsIn,
  withVariablesIn,
} from '../../scenario-format/variables.js';
import type { Variables } from '../../scenario-format/wildcards.js';
import type { Path } from '../../diagnostics/source.js';

/** Under these keys a step has texts and data. Elsewhere it has the names of instances, actions and states. */
const DATA_KEYS = [
  'on',
  'into',
  'within',
  'text',
  'value',
  'data',
  'result',
  'view',
  'links',
  'ownLinks',
  'pages',
];
const SMALL_NUMBER = /^\d\d?$/;

const isData = (path: Path): boolean => path.some((key) => DATA_KEYS.includes(String(key)));

/** The parameters that are worth looking for in a text. A small number that no step sends is there by chance. */
export function recognisableParameters(plan: Plan, scopes: Inclusion[]): Variables {
  const sent = new Set(plan.steps.flatMap(({ step }) => referencesIn({ ...step, expect: null })));
  return new Map(
    [...parametersOf(plan, scopes)].filter(
      ([name, value]) => sent.has(name) || !SMALL_NUMBER.test(spell(value)),
    ),
  );
}

/** Recorded steps, with a variable in the place of each value of the row in which they were recorded. */
export function withParameters(steps: Step[], plan: Plan): Step[] {
  const inData = recognisableParameters(plan, []);
  const naming = new Set(
    plan.steps
      .flatMap(({ step }) => stringsIn({ ...step, title: null, check: null }))
      .flatMap(({ text, path }) => (isData(path) ? [] : referencesIn(text))),
  );
  const inNames = new Map([...inData].filter(([name]) => naming.has(name)));
  return mapLeaves(steps, (leaf, path) => {
    if (path[1] === 'sizes' && typeof leaf === 'number') return leaf;
    const parameters = isData(path) ? inData : inNames;
    const [whole] = [...parameters].find(([, value]) => value === leaf) ?? [];
    if (whole !== undefined && leaf !== '') return `\${${whole}}`;
    if (typeof leaf !== 'string') return leaf;
    const text = withVariablesIn(leaf, parameters);
    // By itself, a variable keeps its type, so one that holds a number does not stand for a text.
    const isNumber = typeof parameters.get(soleReferenceOf(text) ?? '') === 'number';
    return isNumber && !path.includes('view') ? leaf : text;
  }) as Step[];
}
