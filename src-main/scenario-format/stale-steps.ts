// Finds, without running anything, the steps that the workspace as it now is would refuse.
import { toList } from '../common/collections.js';
import { parsePointer, withValueAt } from '../common/json/json-pointer.js';
import { quote } from '../common/text/words.js';
import { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import type { ModuleIndex } from '../framework/resolving/module-index.js';
import { statedTypes } from '../framework/resolving/parameter-types.js';
import { resolve, type ResolverSettings } from '../framework/resolving/resolver.js';
import { entityMismatch, mismatchOf } from '../framework/resolving/type-checks.js';
import type { TypeMismatch } from '../protocol/schemas/intent.js';
import type { Diagnostic, IntentFilter } from '../protocol/schemas/modules.js';
import { isObject, type Intent, type Json } from '../protocol/values.js';
import { scenarioSchema, type Step } from './definition.js';
import type { ScenarioReading } from './read-scenario.js';
import { expectsFailure, subjectOf } from './steps.js';
import { referencesIn, substitute } from './variables.js';
import type { Variables } from './wildcards.js';

interface Fault {
  /** From the step. */
  path: Path;
  message: string;
}

const faultAt = (path: Path, mismatch: TypeMismatch | undefined): Fault | undefined =>
  mismatch && { path: [...path, ...parsePointer(mismatch.pointer)], message: mismatch.message };

/** A step that would fail is said once, for the first row in which it would. */
export function checkStepsAgainst(
  reading: ScenarioReading,
  index: ModuleIndex,
  settings: ResolverSettings,
): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const { rows, variables } = reading.scenario ?? {};
  for (const [row, cells] of (rows ?? [{}]).entries())
    for (const one of checkRow(
      reading,
      new Map(Object.entries({ ...variables, ...cells })),
      index,
      settings,
    )) {
      const place = `${one.line}:${one.column}`;
      if (!found.has(place))
        found.set(place, rows ? { ...one, message: `In row ${row + 1}: ${one.message}` } : one);
    }
  return [...found.values()];
}

function checkRow(
  { document, scenario }: ScenarioReading,
  variables: Variables,
  index: ModuleIndex,
  settings: ResolverSettings,
): Diagnostic[] {
  if (!document || !scenario) return [];
  const reporter = new Reporter(document);
  /** By the reference as it is written, since that stays as it is until a run creates the entity. */
  const entities = new Map<string, { types: string[] }>();
  const filters = new Map<string | undefined, IntentFilter[]>();

  const sent = new Map<string | undefined, Intent['parameters']>();

  const judgeAdd = (
    step: Step,
    { action, handler, parameters }: NonNullable<Step['add']>,
  ): Fault | undefined => {
    const given = Object.values(parameters ?? {});
    if (given.some(({ entity }) => entity !== undefined && !entities.has(entity))) return undefined;
    const {
      status,
      message = '',
      mismatch,
      candidates,
    } = resolve({ action, handler, parameters }, index, settings, (reference) => entities.get(reference));
    const declared = candidates.flatMap(({ url }) => index.get(url)?.intentFilters ?? []);
    filters.set(
      subjectOf(step),
      declared.filter((filter) => filter.action === action),
    );
    if (status === 'OK') sent.set(subjectOf(step), parameters);
    if (mismatch) return faultAt(['add', 'parameters', mismatch.parameter ?? '', 'value'], mismatch);
    return status === 'OK'
      ? undefined
      : { path: ['add', status === 'UNKNOWN_HANDLER' ? 'handler' : 'action'], message };
  };

  /** The module may have changed the rest of the link since it was sent, so only the written part counts. */
  const mismatchBelow = (
    types: string[],
    before: Json | undefined,
    pointer: string,
    value: Json | undefined,
    subject: string,
  ): TypeMismatch | undefined => {
    try {
      if (mismatchOf(index.schemas, types, before, subject) || before === undefined) return undefined;
      const steps = parsePointer(pointer);
      const mismatch = mismatchOf(index.schemas, types, withValueAt(before, steps, value), subject);
      const at = parsePointer(mismatch?.pointer ?? '');
      return steps.every((step, depth) => step === '-' || step === at[depth]) ? mismatch : undefined;
    } catch {
      // The pointer does not lead into the value as it was sent.
      return undefined;
    }
  };

  const judgeLink = ({
    of,
    name,
    own,
    pointer,
    type,
    value,
  }: NonNullable<Step['setLink']>): Fault | undefined => {
    const declared = (own ? [] : (filters.get(of) ?? [])).flatMap(({ parameters }) =>
      parameters.filter((parameter) => parameter.name === name),
    );
    const types =
      type === undefined
        ? ((isObject(value) ? statedTypes(value) : undefined) ?? declared.flatMap((one) => one.types))
        : toList(type);
    const subject = `The link ${quote(name)}`;
    if (!pointer) return faultAt(['setLink', 'value'], mismatchOf(index.schemas, types, value, subject));
    const mismatch = mismatchBelow(
      types,
      own ? undefined : sent.get(of)?.[name]?.value,
      pointer,
      value,
      subject,
    );
    return mismatch && { path: ['setLink', 'value'], message: mismatch.message };
  };

  const judge = (step: Step): Fault | undefined => {
    if (step.add) return judgeAdd(step, step.add);
    if (step.setLink) return judgeLink(step.setLink);
    if (!step.entity) return undefined;
    const { name, type, data } = step.entity;
    entities.set(`\${${name}}`, { types: toList(type) });
    return faultAt(['entity', 'data'], entityMismatch(index.schemas, toList(type), data));
  };

  const steps = substitute(scenario.steps, variables).map((step) => (isWellFormed(step) ? step : {}));
  const created = new Set(steps.map(({ entity }) => entity?.name));
  // What is saved during a run cannot be known here.
  const isKnown = (step: Step | undefined): boolean =>
    referencesIn({ ...step, expect: undefined }).every((name) => variables.has(name) || created.has(name));
  const faults = steps.map((step, position) => (isKnown(scenario.steps[position]) ? judge(step) : undefined));
  faults.forEach((fault, position) => {
    if (fault && !expectsFailure(steps, position))
      reporter.atKey('step-would-fail', ['steps', position, ...fault.path], fault.message);
  });

  for (const [name, { result = null }] of Object.entries(substitute(scenario.stubs ?? {}, variables))) {
    const types = index.named(name)?.intentFilters.map((filter) => filter.result ?? '') ?? [];
    const fault = faultAt(
      ['stubs', name, 'result'],
      mismatchOf(index.schemas, types, result ?? undefined, "The stub's result"),
    );
    // A step that is refused for its own values never reaches a stub.
    const isMeant = steps.some(
      (step, position) => !faults[position] && JSON.stringify(step.expect ?? '').includes('TYPE_MISMATCH'),
    );
    if (fault && !isMeant) reporter.atKey('step-would-fail', fault.path, fault.message);
  }
  return reporter.diagnostics.list();
}

/** A variable can put any value where a name is due; the run says what is wrong with that. */
function isWellFormed(step: Step): boolean {
  return scenarioSchema.shape.steps.element.safeParse(step).success;
}
