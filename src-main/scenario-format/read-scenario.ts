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
import { runSync, type Incremental } from '../timing/incremental.js';
import {
  SCENARIO_VERSION,
  scenarioSchema,
  VERBS,
  type Expectation,
  type Step,
  type WrittenScenario,
} from './definition.js';
import { acts, expectationsWithPaths, isAnswered, subjectOf, verbsOf } from './steps.js';
import { checkAbsences, checkColumns } from './typo-warnings.js';
import { checkSecrets, checkVariables } from './variable-checks.js';
import { referencesIn } from './variables.js';
import { YamlDocument } from './yaml-document.js';

/** These are warnings in a manifest. In a scenario they are errors, since they could make it pass wrongly. */
export const FATAL = ['unknown-key', 'duplicate-key', 'unknown-module', 'inexact-number'] as const;
const SUFFIX = /\.(?:scenario|steps)\.ya?ml$/i;

export function isScenarioPath(path: string): boolean {
  return SUFFIX.test(path);
}

/** A file of shared steps has a scenario's format, but runs only where it is included. */
export function isSharedSteps(path: string): boolean {
  return /\.steps\.ya?ml$/i.test(path);
}

/** The folder for reports, traces and diagnostics. */
export const RESULTS_FOLDER = 'storyscope-results';

/** A scenario among the results was written by an exploration. It is no part of the suite until someone keeps it. */
export function isFinding(pathInWorkspace: string): boolean {
  return pathInWorkspace.split('/').includes(RESULTS_FOLDER);
}

/** An exploration gives its findings this tag, which still marks a finding after it is moved into the suite. */
export const FINDING_TAG = 'finding';

/** A finding expects what its module should do. To accept what the module does would make the bug the expectation. */
export function whyNotAcceptable({ file, tags }: { file: string; tags: string[] }): string | undefined {
  const reason = `${file} is a finding, so accepting what its module does would hide the bug. Fix the module`;
  if (isFinding(file)) return `${reason}, or discard the finding.`;
  return tags.includes(FINDING_TAG) ? `${reason}, or remove the tag "${FINDING_TAG}".` : undefined;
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
  return runSync(readingScenario(path, text, fault));
}

/** Like `readScenario`, but yields often, since a file of the largest size takes more than a second. */
export function* readingScenario(
  path: string,
  text: string,
  fault?: Diagnostic,
): Incremental<ScenarioReading> {
  if (fault) return { document: undefined, scenario: null, diagnostics: [fault] };
  const diagnostics = new DiagnosticList(text, FATAL);
  const document = yield* YamlDocument.reading(text, diagnostics);
  yield;
  const reporter = new Reporter(document, diagnostics);
  const version = field(document.value, 'version');
  if (typeof version === 'number' && version > SCENARIO_VERSION) {
    const message = `This scenario is version ${version}; this Storyscope reads up to ${SCENARIO_VERSION}.`;
    reporter.atValue('newer-format', ['version'], message);
  }
  const written = diagnostics.errors > 0 ? undefined : conform(scenarioSchema, document.value, [], reporter);
  yield;
  if (written && diagnostics.errors === 0) {
    checkSteps(written.steps, reporter);
    checkColumns(written, reporter);
    checkAbsences(written, reporter);
    // With includes, variables are checked later, once the included files have been read.
    if (!written.steps.some(({ include }) => include)) checkVariables(written, reporter);
  }
  if (!written || diagnostics.errors > 0)
    return { document, scenario: null, diagnostics: diagnostics.list() };
  const lineMap = new LineMap(text);
  const lines = written.steps.map((_, index) => lineMap.range(document.span(['steps', index], 'key')).line);
  const scenario = { ...written, name: written.name ?? defaultNameOf(path), lines };
  return { document, scenario, diagnostics: diagnostics.list() };
}

function checkSteps(steps: Step[], reporter: Reporter): void {
  let lastAction: Step | undefined;
  steps.forEach((step, index) => {
    const [verb, second] = verbsOf(step);
    const at = ['steps', index];
    const invalid = (message: string, ...key: Path): void =>
      reporter.atKey('invalid-step', [...at, ...key], message);
    if (second)
      invalid(
        `A step does one thing, and this has "${verb}" and "${second}". Start the second with "- ".`,
        second,
      );
    if (!verb && !step.expect && !step.sizes)
      invalid(`This step does nothing. Give it ${listOf([...VERBS, 'expect'], 'or')}.`);
    if (acts(step)) lastAction = step;
    checkInclude(step, invalid);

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
        wrong(
          'result' in expectation ? 'result' : 'not',
          'Only an add, a tap, typing or a key has a result.',
        );
    }
  });
}

function checkInclude(step: Step, invalid: (message: string, key: string) => void): void {
  if (!step.include && step.with) invalid('Only an "include" takes "with".', 'with');
  if (!step.include) return;
  if (step.expect)
    invalid('An "include" takes no "expect". Start a step of its own with "- expect:".', 'expect');
  for (const key of ['wait', 'timeoutMs', 'sizes'] as const)
    if (step[key] !== undefined) invalid(`An "include" takes no "${key}".`, key);
}

function checkPatterns(patterns: Expectation['pattern'], at: Path, reporter: Reporter): void {
  toList(patterns ?? []).forEach((pattern, index) => {
    try {
      new RegExp(pattern.replace(/\$\{[^{}]*\}/g, 'x'), 'u');
    } catch (error) {
      const path = Array.isArray(patterns) ? [...at, index] : at;
      reporter.atValue('invalid-value', path, `${messageOf(error)}.`);
    }
  });
}

/** The modules and secrets that a scenario names have to be in the workspace. */
export function checkScenarioModules(
  { document, scenario }: ScenarioReading,
  names: ModuleNames,
  { agents, secrets }: { agents: string[]; secrets: string[] },
): Diagnostic[] {
  if (!document || !scenario) return [];
  const reporter = new Reporter(document, new DiagnosticList(document.text, FATAL));
  const unknown = (name: string): boolean => referencesIn(name).length === 0 && !names.urlOf(name);
  for (const name of Object.keys(scenario.stubs ?? {}).filter(unknown))
    reporter.atKey('unknown-module', ['stubs', name], names.explain(name));
  const agentUrls = agents.map((name) => names.urlOf(name));
  for (const name of Object.keys(scenario.profile?.agents ?? {})) {
    const at = ['profile', 'agents', name];
    if (unknown(name)) reporter.atKey('unknown-module', at, names.explain(name));
    else if (!agentUrls.includes(names.urlOf(name)))
      reporter.atKey('unknown-module', at, `"${name}" is not among the "agents" of storyscope.json.`);
  }
  if (document.text.includes('env.')) checkSecrets(scenario, secrets, reporter);
  for (const [{ module }, path] of scenario.steps.flatMap(expectationsWithPaths)) {
    if (module !== undefined && unknown(module))
      reporter.atValue('unknown-module', [...path, 'module'], names.explain(module));
  }
  return reporter.diagnostics.list();
}
