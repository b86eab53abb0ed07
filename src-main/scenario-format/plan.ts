// A scenario as it runs: for one row of its data, with the steps that it includes in their places.
import type { Path } from '../diagnostics/source.js';
import type { Stub } from '../protocol/schemas/debugging.js';
import type { ProfileStart } from '../protocol/schemas/profiles.js';
import { own, type Json, type JsonObject } from '../protocol/values.js';
import type { Step } from './definition.js';
import { referencesIn, soleReferenceOf, substitute } from './variables.js';
import type { Variables } from './wildcards.js';

/** Where something is written. */
export interface Origin {
  file: string;
  path: Path;
}

/** One inclusion of a file. */
export interface Inclusion {
  file: string;
  defaults: JsonObject;
  given: JsonObject;
  /** The step that includes it. */
  by: Origin;
}

export interface PlannedStep {
  step: Step;
  file: string;
  /** Its place among the steps of that file, and its line there. */
  index: number;
  line: number;
  /** The index, in the scenario's own file, of this step or of the step that includes it. */
  top: number;
  /** The inclusions that lead to it, outermost first. */
  scopes: Inclusion[];
}

export interface Plan {
  file: string;
  /** Counted from 1; null for a scenario that has no rows. */
  row: number | null;
  name: string;
  description: string;
  tags: string[];
  timeoutMs: number | undefined;
  /** Its own file sets it, or a file that it includes. */
  drawPages?: true;
  defaults: JsonObject;
  cells: JsonObject;
  stubs: Record<string, Stub>;
  /** Its `data` is a path from the workspace. */
  profile?: ProfileStart;
  steps: PlannedStep[];
}

type Values = Pick<Plan, 'defaults' | 'cells'>;

/** The variables that a step can use. An included step has its own file's, and those that a run has `saved`. */
export function variablesOf(
  { defaults, cells }: Values,
  scopes: Inclusion[],
  saved: Variables = new Map(),
): Map<string, Json> {
  return scopes.reduce(
    (outer, scope) =>
      new Map([...saved, ...Object.entries({ ...scope.defaults, ...substitute(scope.given, outer) })]),
    new Map([...Object.entries({ ...defaults, ...cells }), ...saved]),
  );
}

/** The texts and numbers that may be others when a step runs again: its row's, or the variables of its included file. */
export function parametersOf(plan: Plan, scopes: Inclusion[]): Variables {
  const all = scopes.length > 0 ? [...variablesOf(plan, scopes)] : Object.entries(plan.cells);
  return new Map(all.filter(([, value]) => typeof value === 'string' || typeof value === 'number'));
}

/** Where a variable's value is written. If a `with` builds it from several values, none of them is `whole`. */
export function originsOf(plan: Plan, scopes: Inclusion[], name: string): (Origin & { whole: boolean })[] {
  const scope = scopes.at(-1);
  const at = (file: string, ...path: Path): (Origin & { whole: boolean })[] => [{ file, path, whole: true }];
  if (!scope) {
    if (Object.hasOwn(plan.cells, name)) return at(plan.file, 'rows', (plan.row ?? 1) - 1, name);
    return Object.hasOwn(plan.defaults, name) ? at(plan.file, 'variables', name) : [];
  }
  const given = own(scope.given, name);
  if (given === undefined)
    return Object.hasOwn(scope.defaults, name) ? at(scope.file, 'variables', name) : [];
  const references = referencesIn(given);
  if (references.length === 0) return at(scope.by.file, ...scope.by.path, 'with', name);
  const isPassedOn = typeof given === 'string' && soleReferenceOf(given) !== undefined;
  return references
    .flatMap((outer) => originsOf(plan, scopes.slice(0, -1), outer))
    .map((origin) => ({ ...origin, whole: origin.whole && isPassedOn }));
}

/** The steps, with each variable that is known before a run replaced by its value. */
export function stepsWithValues(plan: Plan): Step[] {
  return plan.steps.map(({ step, scopes }) => substitute(step, variablesOf(plan, scopes)));
}
