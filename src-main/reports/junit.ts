import { relative, resolve, sep } from 'node:path';
import { takeName } from '../common/text/names.js';
import { markup, type Markup } from './markup.js';
import { hasEnded, type ScenarioResult } from './report-data.js';
import { describeFailure } from './summary.js';

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

const pathFrom = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, '/');

/** Jenkins wants an absolute path. GitLab wants one from the top of the project, which it gives in CI_PROJECT_DIR. */
function attachmentPath(trace: string): string {
  const project = process.env.CI_PROJECT_DIR;
  return project ? pathFrom(project, trace) : resolve(trace);
}

/** A result, with its file's path from the top of the workspace. CI servers keep a case's history by that. */
export interface JunitResult extends ScenarioResult {
  classname: string;
}

/** CI servers keep one test case for each name, so the second run of a scenario is named "Dinner (run 2)". */
function withDistinctNames(results: JunitResult[]): JunitResult[] {
  const counts = new Map<string, number>();
  return results.map((result) => {
    const key = JSON.stringify([result.classname, result.name]);
    const run = (counts.get(key) ?? 0) + 1;
    counts.set(key, run);
    return run === 1 ? result : { ...result, name: `${result.name} (run ${run})` };
  });
}

/** A scenario is one test case, and each of its manual checks another, which is skipped. */
function suiteOf(result: JunitResult): Markup {
  const { classname, name, steps, durationMs, trace } = result;
  const file = pathFrom(process.env.CI_PROJECT_DIR || '.', result.file);
  const failure = describeFailure(result);
  const taken = new Set<string>();
  const checks = steps.filter(({ manual }) => manual).map(({ title }) => takeName(title, taken, ' #'));
  return markup`  <testsuite name="${name}" file="${file}" tests="${1 + checks.length}" failures="${failure ? 1 : 0}" errors="${hasEnded(result) ? 0 : 1}" skipped="${checks.length}" time="${seconds(durationMs)}">
    <testcase name="${name}" classname="${classname}" time="${seconds(durationMs)}">${[
      failure && markup`<failure message="${failure.split('\n')[1]}">${failure}</failure>`,
      !hasEnded(result) && markup`<error message="The suite was stopped before this scenario had ended" />`,
      trace && markup`<system-out>[[ATTACHMENT|${attachmentPath(trace)}]]</system-out>`,
    ]}</testcase>
${checks.map((title) => markup`    <testcase name="${name}: ${title}" classname="${classname}" time="0"><skipped message="A manual check" /></testcase>\n`)}  </testsuite>\n`;
}

/** The attributes are those that Jenkins' junit-10.xsd allows. */
export function toJunit(results: JunitResult[]): string {
  const checks = results.flatMap(({ steps }) => steps.filter(({ manual }) => manual)).length;
  const failures = results.filter(({ state }) => state === 'failed').length;
  const errors = results.filter((result) => !hasEnded(result)).length;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="storyscope" tests="${results.length + checks}" failures="${failures}" errors="${errors}">
${withDistinctNames(results).map(suiteOf)}</testsuites>\n`.source;
}
