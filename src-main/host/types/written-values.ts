import { agentLane } from '../../common/agent-lanes.js';
import { toList } from '../../common/collections.js';
import { entityReferencesIn } from '../../common/entity-references.js';
import { statedTypes } from '../../framework/resolving/parameter-types.js';
import type { Module } from '../../protocol/schemas/modules.js';
import type { Intent, Json, Parameter } from '../../protocol/values.js';
import { stepsWithValues } from '../../scenario-format/plan.js';
import { isFinding } from '../../scenario-format/read-scenario.js';
import { expectationsOf, expectsFailure } from '../../scenario-format/steps.js';
import { referencesIn } from '../../scenario-format/variables.js';
import type { Incremental } from '../../timing/incremental.js';
import type { Workspace } from '../../workspace/workspace.js';

const MOST_VALUES = 200;
/** For all the values of one type together, as JSON. The host reads them in one go, to infer a schema. */
export const MOST_CHARACTERS = 1_000_000;

export const parameterListOf = ({ parameters = {} }: Intent): Parameter[] => Object.values(parameters);

/** Parameters, with an undefined wherever the search for them may pause. */
export type Found = Generator<Parameter | undefined>;

export function* inFiles({ catalog, settings }: Workspace): Found {
  for (const { intent } of settings.tour?.steps ?? []) yield* parameterListOf(intent);
  for (const plan of catalog.files
    .flatMap(({ plans = [] }) => plans)
    .filter(({ file }) => !isFinding(file))) {
    yield;
    const steps = stepsWithValues(plan);
    for (const { add, entity, setLink } of steps.filter((_, index) => !expectsFailure(steps, index))) {
      if (add) yield* parameterListOf(add);
      if (setLink && !setLink.pointer && !setLink.own) yield { type: setLink.type, value: setLink.value };
      if (entity) yield { type: entity.type, value: entity.data };
    }
  }
}

/** Collects the different values of one type, up to the limits. */
export class Samples {
  /** A value was left out because of its size. */
  hasSkipped = false;
  private readonly byText = new Map<string, Json>();
  private characters = 0;

  constructor(private readonly type: string) {}

  get values(): Json[] {
    return [...this.byText.values()];
  }

  *collect(parameters: Found): Incremental {
    for (const parameter of parameters) {
      if (this.byText.size === MOST_VALUES) return;
      if (parameter) this.add(parameter);
      yield;
    }
  }

  private add({ type, value }: Parameter): void {
    const types = type === undefined ? statedTypes(value) : toList(type);
    if (value === undefined || !types?.includes(this.type)) return;
    const text = JSON.stringify(value);
    if (this.byText.has(text)) return;
    if (this.characters + text.length > MOST_CHARACTERS) this.hasSkipped = true;
    else {
      this.characters += text.length;
      this.byText.set(text, value);
    }
  }
}

/** The values of a type in the scenarios and the tour, except those that hold a variable or an entity. */
export function* writtenValues(workspace: Workspace, type: string): Incremental<Json[]> {
  const samples = new Samples(type);
  yield* samples.collect(inFiles(workspace));
  return samples.values.filter(
    (value) => referencesIn(value).length === 0 && !JSON.stringify(value).includes('"entity:'),
  );
}

/**
 * The intents that scenarios and the tour send to a module by its name, or that an agent is expected to get. With
 * none, a component with no facet is sent an empty one, which is all that Fuchsia would start it with.
 */
export function writtenIntents({ catalog, settings, index }: Workspace, { url, agent }: Module): Intent[] {
  const plans = catalog.files.flatMap((file) => file.plans ?? []).filter(({ file }) => !isFinding(file));
  const lane = agentLane(index.nameOf(url));
  const sent = plans
    .map(stepsWithValues)
    .flatMap((steps) =>
      steps.flatMap((step, position): Intent[] => [
        ...(step.add && !expectsFailure(steps, position) ? [step.add] : []),
        ...expectationsOf(step).flatMap(({ instance, intents = [], fails }) =>
          fails ? [] : intents.map((intent) => (instance === lane ? { ...intent, handler: url } : intent)),
        ),
      ]),
    );
  const usable = [...(settings.tour?.steps ?? []).map(({ intent }) => intent), ...sent]
    .filter(({ handler }) => index.named(handler ?? '')?.url === url)
    .map(({ action, parameters }) => ({ action, parameters }))
    .filter((intent) => referencesIn(intent).length + entityReferencesIn(intent).length === 0);
  const distinct = [...new Map(usable.map((intent) => [JSON.stringify(intent), intent])).values()];
  const source = catalog.sourceOf(catalog.manifestOf(url) ?? '');
  const hasNoFacet = source?.kind === 'manifest' && source.dialect === 'none';
  return distinct.length === 0 && hasNoFacet && !agent ? [{}] : distinct.slice(0, MOST_VALUES);
}
