import { toList } from '../common/collections.js';
import { listOf } from '../common/text/words.js';
import { conform, field } from '../diagnostics/conform.js';
import { DiagnosticList } from '../diagnostics/diagnostic-list.js';
import { Reporter } from '../diagnostics/reporter.js';
import { LineMap, type Path } from '../diagnostics/source.js';
import type { ModuleNames } from '../manifest/module-names.js';
import { baseName } from '../manifest/naming.js';
import { messageOf } from '../protocol/errors.js';
import type { Diagnostic } from '../protocol/schemas/modules.js';
import {
  SCENARIO_VERSION,
  scenarioSchema,
  VERBS,
  type Expectation,
  type Step,
  type WrittenScenario,
} from './definition.js';
import { acts, expectationsWithPaths, isAnswered, subjectOf, verbsOf } from './steps.js';
import { checkLikelySlips } from './typo-warnings.js';
import { checkVariables } from './variable-checks.js';
import { referencesIn } from './variables.js';
import { YamlDocument } from './yaml-document.js';

/** A slip that is only a warning in a manifest could make a scenario pass when it should not. */
export const FATAL = ['unknown-key', 'duplicate-key', 'unknown-module', 'inexact-number'] as const;
const SUFFIX = /\.(?:scenario|steps)\.ya?ml$/i;

export function isScenarioPath(path: string): boolean {
  return SUFFIX.test(path);
}

/** Such a file is written as a scenario is, but runs only where it is included. */
export function isSharedSteps(path: string): boolean {
  return /\.steps\.ya?ml$/i.test(path);
}

/** What runs leave behind goes here. */
export const RESULTS_FOLDER = 'storyscope-results';

/** A scenario among the results was written by an exploration. It is no part of the suite until someone keeps it. */
export function isFinding(pathInWorkspace: string): boolean {
  return pathInWorkspace.split('/').includes(RESULTS_FOLDER);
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
  const findings = new DiagnosticList(text, FATAL);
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
    checkLikelySlips(written, reporter);
    // What an included file saves is known only once that is found.
    if (!written.steps.some(({ include }) => include)) checkVariables(written, reporter);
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
    checkInclude(step, at, reporter);

    for (const [expectation, path] of expectationsWithPaths(step, index)) {
      checkPatterns(expectation.pattern, [...path, 'pattern'], reporter);
      checkPatterns(expectation.not?.pattern, [...path, 'not', 'pattern'], reporter);
      if (expectation.instance !== undefined || lastAction?.include) continue;
      const wrong = (key: string, message: string): void =>
        reporter.atKey('invalid-step', [...path, key], `${message} Say which "instance" it is about.`);
      const [aboutInstance] = Object.keys(expectation).filter(
        (key) => key !== 'sound' && key !== 'answered' && (key !== 'fails' || !acts(step)),
      );
      if (aboutInstance && (!lastAction || subjectOf(lastAction) === undefined))
        wrong(aboutInstance, 'No instance is acted on here.');
      else if (expectation.outcome && !lastAction?.add) wrong('outcome', 'Only an add has an outcome.');
      else if (
        [expectation, expectation.not ?? {}].some((part) => 'result' in part) &&
        !isAnswered(lastAction ?? {})
      )
        wrong('result' in expectation ? 'result' : 'not', 'Only an add, a tap or typing has a result.');
    }
  });
}

function checkInclude(step: Step, at: Path, reporter: Reporter): void {
  const misplaced = step.include ? (['expect', 'wait', 'timeoutMs'] as const) : (['with'] as const);
  for (const key of misplaced.filter((one) => step[one] !== undefined))
    reporter.atKey(
      'invalid-step',
      [...at, key],
      step.include
        ? `An "include" takes no "${key}".${key === 'expect' ? ' Start a step of its own with "- expect:".' : ''}`
        : 'Only an "include" takes "with".',
    );
}

function checkPatterns(patterns: Expectation['pattern'], at: Path, reporter: Reporter): void {
  toList(patterns ?? []).forEach((pattern, index) => {
    try {
      new RegExp(pattern.replace(/\$\{[^{}]*\}/g, 'x'), 'u');
    } catch (error) {
      reporter.atValue(
        'invalid-value',
        Array.isArray(patterns) ? [...at, index] : at,
        `${messageOf(error)}.`,
      );
    }
  });
}

/** The modules that a scenario stubs or expects have to be in the workspace. */
export function checkScenarioModules(
  { document, scenario }: ScenarioReading,
  names: ModuleNames,
): Diagnostic[] {
  if (!document || !scenario) return [];
  const findings = new DiagnosticList(document.text, FATAL);
  const reporter = new Reporter(document, findings);
  const unknown = (name: string): boolean => referencesIn(name).length === 0 && !names.urlOf(name);
  for (const name of Object.keys(scenario.stubs ?? {}).filter(unknown))
    reporter.atKey('unknown-module', ['stubs', name], names.explain(name));
  for (const [{ module }, path] of scenario.steps.flatMap(expectationsWithPaths)) {
    if (module !== undefined && unknown(module))
      reporter.atValue('unknown-module', [...path, 'module'], names.explain(module));
  }
  return findings.list();
}
