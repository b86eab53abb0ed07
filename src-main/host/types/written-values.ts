import { toList } from '../../common/collections.js';
import { statedTypes } from '../../framework/resolving/parameter-types.js';
import type { Intent, Json, Parameter } from '../../protocol/values.js';
import { stepsWithValues } from '../../scenario-format/plan.js';
import { isFinding } from '../../scenario-format/read-scenario.js';
import { expectsFailure } from '../../scenario-format/steps.js';
import { referencesIn } from '../../scenario-format/variables.js';
import type { Workspace } from '../../workspace/workspace.js';

const MOST_VALUES = 200;

export const parametersOf = ({ parameters = {} }: Intent): Parameter[] => Object.values(parameters);

export function* inFiles({ catalog, settings }: Workspace): Generator<Parameter> {
  for (const { intent } of settings.tour?.steps ?? []) yield* parametersOf(intent);
  for (const plan of catalog.files
    .flatMap(({ plans = [] }) => plans)
    .filter(({ file }) => !isFinding(file))) {
    const steps = stepsWithValues(plan);
    for (const { add, entity, setLink } of steps.filter((_, index) => !expectsFailure(steps, index))) {
      if (add) yield* parametersOf(add);
      if (setLink && !setLink.pointer && !setLink.own) yield { type: setLink.type, value: setLink.value };
      if (entity) yield { type: entity.type, value: entity.data };
    }
  }
}

export function valuesIn(sources: Iterable<Parameter>[], wanted: string): Json[] {
  const seen = new Map<string, Json>();
  for (const source of sources) {
    for (const { type, value } of source) {
      const types = type === undefined ? statedTypes(value) : toList(type);
      if (value !== undefined && types?.includes(wanted)) seen.set(JSON.stringify(value), value);
      if (seen.size === MOST_VALUES) return [...seen.values()];
    }
  }
  return [...seen.values()];
}

/** The values of a type in the scenarios and the tour, except those that hold a variable or an entity. */
export function writtenValues(workspace: Workspace, wanted: string): Json[] {
  return valuesIn([inFiles(workspace)], wanted).filter(
    (value) => referencesIn(value).length === 0 && !JSON.stringify(value).includes('"entity:'),
  );
}
