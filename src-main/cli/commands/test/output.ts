import { lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { skippedChecks, withSkipped } from '../../../common/text/run-outcome.js';
import { plural } from '../../../common/text/words.js';
import { fileError } from '../../../protocol/errors.js';
import { toHtml } from '../../../reports/html/report.js';
import { toJunit } from '../../../reports/junit.js';
import type { Coverage, ScenarioResult } from '../../../reports/report-data.js';
import { describeFailure } from '../../../reports/summary.js';
import { writeFile } from '../../../disk/write-file.js';
import { reasonOf } from '../../../workspace/fs/paths.js';
import { paint, plain, print, printJson } from '../../output/terminal.js';
import type { Updated } from './update.js';

const MOST_GAPS_SHOWN = 20;

export interface ReportOptions {
  json?: boolean;
  junit?: string;
  html?: string;
}

export function printProgress(result: ScenarioResult, finished: number, total: number): void {
  const { name, file, state, durationMs, trace } = result;
  print(
    `${paint('dim', `[${finished}/${total}]`)} ${state === 'passed' ? paint('green', '✓') : paint('red', '✗')} ${plain(name)} ${paint('dim', withSkipped(`${file}, ${(durationMs / 1000).toFixed(1)} s`, skippedChecks(result)))}`,
  );
  const failure = describeFailure(result);
  if (failure) print(`\n${plain(`${failure}\nTrace: ${trace}`).replace(/^/gm, '    ')}\n`);
}

function writeReport(file: string | undefined, render: () => string): void {
  if (file === undefined) return;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFile(file, render(), { allowStream: true });
  } catch (error) {
    throw fileError(`The report ${file} could not be written: ${reasonOf(error)}.`);
  }
}

/** A run that ends before it reports must not leave an earlier run's passes for CI to publish. */
export function removeReports({ junit, html }: ReportOptions): void {
  for (const file of [junit, html]) {
    try {
      if (file !== undefined && lstatSync(file).isFile()) rmSync(file);
    } catch {
      // It is not there, or writing it will say what is in the way.
    }
  }
}

export function reportSuite(
  results: ScenarioResult[],
  coverage: Coverage,
  { json, junit, html }: ReportOptions,
  updated?: Updated[],
): void {
  writeReport(junit, () => toJunit(results));
  writeReport(html, () => toHtml(results, coverage));
  const failed = results.filter(({ state }) => state === 'failed').length;
  const skipped = skippedChecks({ steps: results.flatMap(({ steps }) => steps) });
  const passed = results.length - failed;
  if (json)
    return printJson({
      version: 1,
      passed,
      failed,
      skipped,
      scenarios: results.map((result) => ({ ...result, picture: undefined })),
      coverage,
      updated,
    });

  const { declared, exercised, unexercised } = coverage;
  print(
    `\nCoverage: ${exercised} of ${plural(declared, 'declared action')}.${unexercised.length > 0 ? ' No scenario exercised:' : ''}`,
  );
  for (const { module, action } of unexercised.slice(0, MOST_GAPS_SHOWN))
    print(`  ${plain(module)}  ${paint('dim', action)}`);
  if (unexercised.length > MOST_GAPS_SHOWN)
    print(`  and ${unexercised.length - MOST_GAPS_SHOWN} more; --json lists all`);
  print(
    `\n${withSkipped(paint(failed > 0 ? 'red' : 'green', `${passed} passed, ${failed} failed`), skipped)}`,
  );
}
