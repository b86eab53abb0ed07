import { markup, type Markup } from './markup.js';
import type { ScenarioResult } from './report-data.js';
import { describeFailure } from './summary.js';

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

/** A scenario is one test case, and each of its manual checks another, which is skipped. */
function suiteOf(result: ScenarioResult): Markup {
  const { file, name, steps, durationMs, trace } = result;
  const failure = describeFailure(result);
  const checks = steps.filter(({ manual }) => manual);
  return markup`  <testsuite name="${name}" file="${file}" tests="${1 + checks.length}" failures="${failure ? 1 : 0}" skipped="${checks.length}" time="${seconds(durationMs)}">
    <testcase name="${name}" classname="${file}" time="${seconds(durationMs)}">${[
      failure && markup`<failure message="${failure.split('\n')[1]}">${failure}</failure>`,
      trace && markup`<system-out>[[ATTACHMENT|${trace}]]</system-out>`,
    ]}</testcase>
${checks.map(({ title }) => markup`    <testcase name="${name}: ${title}" classname="${file}" time="0"><skipped message="A manual check" /></testcase>\n`)}  </testsuite>\n`;
}

export function toJunit(results: ScenarioResult[]): string {
  const skipped = results.flatMap(({ steps }) => steps.filter(({ manual }) => manual)).length;
  const failures = results.filter(({ state }) => state === 'failed').length;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="storyscope" tests="${results.length + skipped}" failures="${failures}" skipped="${skipped}">
${results.map(suiteOf)}</testsuites>\n`.source;
}
