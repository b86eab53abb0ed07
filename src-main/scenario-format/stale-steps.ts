// Finds, without running anything, the steps that would fail against the workspace as it is now.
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
import type { Scenario, ScenarioReading } from './read-scenario.js';
import { isSecretReference } from './secret-references.js';
import { expectsFailure, subjectOf } from './steps.js';
import { referencesIn, substitute } from './variables.js';
import type { Variables } from './wildcards.js';

interface Problem {
  path: Path;
  message: string;
}

type TypeCheck = (value: Json | undefined) => TypeMismatch | undefined;

const problemAt = (path: Path, mismatch: TypeMismatch | undefined): Problem | undefined =>
  mismatch && { path: [...path, ...parsePointer(mismatch.pointer)], message: mismatch.message };

/** Each row's steps are checked anew, so with many rows of many steps, the later rows are left to the run. */
const MOST_STEPS_CHECKED = 5000;

/** A step that would fail is reported once, for the first row in which it would. */
export function checkStepsAgainst(
  { document, scenario }: ScenarioReading,
  index: ModuleIndex,
  settings: ResolverSettings,
): Diagnostic[] {
  if (!document || !scenario) return [];
  const reporter = new Reporter(document);
  const reported = new Set<number>();
  const rows = scenario.rows?.slice(0, Math.ceil(MOST_STEPS_CHECKED / scenario.steps.length)) ?? [{}];
  for (const [row, cells] of rows.entries()) {
    const variables = new Map(Object.entries({ ...scenario.variables, ...cells }));
    for (const { path, message } of checkRow(scenario, variables, index, settings)) {
      const { offset } = document.span(path, 'key');
      if (reported.has(offset)) continue;
      reported.add(offset);
      reporter.atKey('step-would-fail', path, scenario.rows ? `In row ${row + 1}: ${message}` : message);
    }
  }
  return reporter.diagnostics.list();
}

function* checkRow(
  scenario: Scenario,
  variables: Variables,
  index: ModuleIndex,
  settings: ResolverSettings,
): Generator<Problem> {
  /** The keys are references as written, such as `${order}`, since only a run creates the entities. */
  const entities = new Map<string, { types: string[] }>();
  const filters = new Map<string | undefined, IntentFilter[]>();
  const sent = new Map<string | undefined, Intent['parameters']>();

  const checkAdd = (lane: string | undefined, add: NonNullable<Step['add']>): Problem | undefined => {
    const { action, handler, parameters } = add;
    const given = Object.values(parameters ?? {});
    if (given.some(({ entity }) => entity !== undefined && !entities.has(entity))) return undefined;
    const resolution = resolve({ action, handler, parameters }, index, settings, (name) =>
      entities.get(name),
    );
    const { status, message = '', mismatch, candidates } = resolution;
    const declared = candidates.flatMap(({ url }) => index.get(url)?.intentFilters ?? []);
    filters.set(
      lane,
      declared.filter((filter) => filter.action === action),
    );
    if (status === 'OK') sent.set(lane, parameters);
    if (mismatch) return problemAt(['add', 'parameters', mismatch.parameter ?? '', 'value'], mismatch);
    return status === 'OK'
      ? undefined
      : { path: ['add', status === 'UNKNOWN_HANDLER' ? 'handler' : 'action'], message };
  };

  const checkLink = (write: NonNullable<Step['setLink']>): Problem | undefined => {
    const { of, name, own, pointer, type, value } = write;
    const declared = (own ? [] : (filters.get(of) ?? [])).flatMap(({ parameters }) =>
      parameters.filter((parameter) => parameter.name === name),
    );
    const types =
      type === undefined
        ? ((isObject(value) ? statedTypes(value) : undefined) ?? declared.flatMap((one) => one.types))
        : toList(type);
    const check: TypeCheck = (whole) => mismatchOf(index.schemas, types, whole, `The link ${quote(name)}`);
    if (!pointer) return problemAt(['setLink', 'value'], check(value));
    const before = own ? undefined : sent.get(of)?.[name]?.value;
    const mismatch = mismatchBelow(before, pointer, value, check);
    return mismatch && { path: ['setLink', 'value'], message: mismatch.message };
  };

  const checkStep = (step: Step): Problem | undefined => {
    if (step.add) return checkAdd(subjectOf(step), step.add);
    if (step.setLink) return checkLink(step.setLink);
    if (!step.entity) return undefined;
    const { name, type, data } = step.entity;
    entities.set(`\${${name}}`, { types: toList(type) });
    return problemAt(['entity', 'data'], entityMismatch(index.schemas, toList(type), data));
  };

  const isPlain = scenario.steps.map((step) => !JSON.stringify(step).includes('${'));
  const steps = scenario.steps.map((step, position) =>
    isPlain[position] ? step : wellFormed(substitute(step, variables)),
  );
  const created = new Set(steps.map(({ entity }) => entity?.name));
  // What is saved during a run cannot be known here.
  const isKnown = (step: Step | undefined): boolean =>
    referencesIn({ ...step, expect: undefined }).every((name) => variables.has(name) || created.has(name));
  const problems = steps.map((step, position) =>
    isPlain[position] ||
    (isKnown(scenario.steps[position]) &&
      !referencesIn({ ...step, expect: undefined }).some(isSecretReference))
      ? checkStep(step)
      : undefined,
  );
  for (const [position, problem] of problems.entries())
    if (problem && !expectsFailure(steps, position))
      yield { ...problem, path: ['steps', position, ...problem.path] };

  for (const [name, { result = null }] of Object.entries(substitute(scenario.stubs ?? {}, variables))) {
    const types = index.named(name)?.intentFilters.map((filter) => filter.result ?? '') ?? [];
    const mismatch = mismatchOf(index.schemas, types, result ?? undefined, "The stub's result");
    const problem = problemAt(['stubs', name, 'result'], mismatch);
    // A step that is refused for its own values never reaches a stub.
    const isExpected = steps.some(
      (step, position) => !problems[position] && JSON.stringify(step.expect ?? '').includes('TYPE_MISMATCH'),
    );
    if (problem && !isExpected) yield problem;
  }
}

/** The module may have changed the rest of the link since it was sent, so only the written part counts. */
function mismatchBelow(
  before: Json | undefined,
  pointer: string,
  value: Json | undefined,
  check: TypeCheck,
): TypeMismatch | undefined {
  if (before === undefined || check(before)) return undefined;
  try {
    const steps = parsePointer(pointer);
    const mismatch = check(withValueAt(before, steps, value));
    const at = parsePointer(mismatch?.pointer ?? '');
    return steps.every((step, depth) => step === '-' || step === at[depth]) ? mismatch : undefined;
  } catch {
    // The pointer does not lead into the value as it was sent.
    return undefined;
  }
}

/** A variable can put any value where a name belongs. Such a step is left for the run to report. */
function wellFormed(step: Step): Step {
  return scenarioSchema.shape.steps.element.safeParse(step).success ? step : {};
}
