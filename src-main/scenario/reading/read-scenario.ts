import { didYouMean } from '../../common/nearest.js';
import { listOf } from '../../common/words.js';
import type { ModuleNames } from '../../manifest/module-names.js';
import { baseName } from '../../manifest/naming.js';
import { conform, field } from '../../manifest/text/conform.js';
import { Findings } from '../../manifest/text/findings.js';
import { Reporter } from '../../manifest/text/reporter.js';
import { LineMap, type Path } from '../../manifest/text/source.js';
import type { Diagnostic } from '../../protocol/modules.js';
import {
  SCENARIO_VERSION,
  scenarioSchema,
  VERBS,
  type Expectation,
  type Step,
  type WrittenScenario,
} from './definition.js';
import { acts, expectationsOf, isAnswered, subjectOf, verbsOf } from './steps.js';
import { ANY_NAME, mapStrings, referencesIn } from './variables.js';
import { YamlDocument } from './yaml-document.js';

/** A slip that is only a warning in a manifest could make a scenario pass when it should not. */
const FATAL = ['unknown-key', 'duplicate-key', 'unknown-module', 'inexact-number'] as const;
const SUFFIX = /\.scenario\.ya?ml$/i;

export function isScenarioPath(path: string): boolean {
  return SUFFIX.test(path);
}

export function defaultNameOf(path: string): string {
  return baseName(path).replace(SUFFIX, '');
}

export interface Scenario extends WrittenScenario {
  name: string;
  /** The line where each step starts. */
  lines: number[];
}

export interface ScenarioReading {
  document: YamlDocument | undefined;
  /** Null when the file has errors. */
  scenario: Scenario | null;
  diagnostics: Diagnostic[];
}

export function readScenario(path: string, text: string, fault?: Diagnostic): ScenarioReading {
  if (fault) return { document: undefined, scenario: null, diagnostics: [fault] };
  const findings = new Findings(text, FATAL);
  const document = new YamlDocument(text, findings);
  const reporter = new Reporter(document, findings);
  const version = field(document.value, 'version');
  if (typeof version === 'number' && version > SCENARIO_VERSION) {
    reporter.atValue(
      'newer-format',
      ['version'],
      `This scenario is version ${version}; this Storyscope reads up to ${SCENARIO_VERSION}.`,
    );
  }
  const written = findings.errors > 0 ? undefined : conform(scenarioSchema, document.value, [], reporter);
  if (written && findings.errors === 0) {
    checkSteps(written.steps, reporter);
    checkVariables(written, reporter);
  }
  if (!written || findings.errors > 0) return { document, scenario: null, diagnostics: findings.list() };
  const lineMap = new LineMap(text);
  const lines = written.steps.map((_, index) => lineMap.range(document.span(['steps', index], 'key')).line);
  return {
    document,
    scenario: { ...written, name: written.name ?? defaultNameOf(path), lines },
    diagnostics: findings.list(),
  };
}

function withPaths(step: Step, index: number): [Expectation, Path][] {
  return expectationsOf(step).map((expectation, position) => [
    expectation,
    ['steps', index, 'expect', ...(Array.isArray(step.expect) ? [position] : [])],
  ]);
}

function checkSteps(steps: Step[], reporter: Reporter): void {
  let lastAction: Step | undefined;
  steps.forEach((step, index) => {
    const [verb, second] = verbsOf(step);
    const at = ['steps', index];
    if (second)
      reporter.atKey(
        'invalid-step',
        [...at, second],
        `A step does one thing, and this has "${verb}" and "${second}". Start the second with "- ".`,
      );
    if (!verb && !step.expect)
      reporter.atKey(
        'invalid-step',
        at,
        `This step does nothing. Give it ${listOf([...VERBS, 'expect'], 'or')}.`,
      );
    if (acts(step)) lastAction = step;

    for (const [expectation, path] of withPaths(step, index)) {
      if (expectation.instance !== undefined) continue;
      const wrong = (key: string, message: string): void =>
        reporter.atKey('invalid-step', [...path, key], `${message} Say which "instance" it is about.`);
      const [aboutInstance] = Object.keys(expectation).filter((key) => key !== 'fails' || !acts(step));
      if (aboutInstance && (!lastAction || subjectOf(lastAction) === undefined))
        wrong(aboutInstance, 'No instance is acted on here.');
      else if (expectation.outcome && !lastAction?.add) wrong('outcome', 'Only an add has an outcome.');
      else if (expectation.result !== undefined && !isAnswered(lastAction ?? {}))
        wrong('result', 'Only an add, a tap or typing has a result.');
    }
  });
}

function checkVariables({ variables = {}, stubs, steps }: WrittenScenario, reporter: Reporter): void {
  const defined = new Set(Object.keys(variables));
  const check = (value: unknown, base: Path): unknown =>
    mapStrings(value, (text, path) => {
      const isWildcard = text === `\${${ANY_NAME}}` && path[0] === 'expect';
      for (const name of isWildcard
        ? []
        : referencesIn(text).filter((reference) => !defined.has(reference))) {
        reporter.atValue(
          'unknown-variable',
          [...base, ...path],
          `There is no variable "${name}" here.${didYouMean(name, defined)}`,
        );
      }
    });
  check(stubs, ['stubs']);
  steps.forEach((step, index) => {
    check(step, ['steps', index]);
    if (step.entity) defined.add(step.entity.name);
  });
}

/** The modules that a scenario stubs or expects have to be in the workspace. */
export function checkScenarioModules(
  { document, scenario }: ScenarioReading,
  names: ModuleNames,
): Diagnostic[] {
  if (!document || !scenario) return [];
  const findings = new Findings(document.text, FATAL);
  const reporter = new Reporter(document, findings);
  const unknown = (name: string): boolean => referencesIn(name).length === 0 && !names.urlOf(name);
  for (const name of Object.keys(scenario.stubs ?? {}).filter(unknown))
    reporter.atKey('unknown-module', ['stubs', name], names.explain(name));
  for (const [{ module }, path] of scenario.steps.flatMap(withPaths)) {
    if (module !== undefined && unknown(module))
      reporter.atValue('unknown-module', [...path, 'module'], names.explain(module));
  }
  return findings.list();
}
