import { lstatSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { skippedChecks, withSkipped } from '../../../common/text/run-outcome.js';
import { plural } from '../../../common/text/words.js';
import { makeFolder } from '../../../disk/make-folder.js';
import { toHtml } from '../../../reports/html/report.js';
import { toJunit, type JunitResult } from '../../../reports/junit.js';
import { hasEnded, type Coverage, type ScenarioResult } from '../../../reports/report-data.js';
import { describeFailure } from '../../../reports/summary.js';
import { writeFile } from '../../../disk/write-file.js';
import { reasonOf } from '../../../workspace/fs/paths.js';
import { colorOfResult, paint, plain, print, printJson, warn } from '../../output/terminal.js';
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
  const details = trace === undefined ? failure : `${failure}\nTrace: ${trace}`;
  if (details) print(`\n${plain(details).replace(/^/gm, '    ')}\n`);
}

function writeReport(file: string | undefined, render: () => string): boolean {
  if (file === undefined) return true;
  try {
    makeFolder(dirname(file));
    writeFile(file, render(), { allowStream: true });
    return true;
  } catch (error) {
    warn(`The report ${file} could not be written: ${reasonOf(error)}.`);
    return false;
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

/** A result that has neither passed nor failed is unfinished. Returns false if a report could not be written. */
export function reportSuite(
  results: JunitResult[],
  coverage: Coverage,
  { json, junit, html }: ReportOptions,
  updated?: Updated[],
): boolean {
  const written = [
    writeReport(junit, () => toJunit(results)),
    writeReport(html, () => toHtml(results, coverage)),
  ];
  printSummary(results, coverage, json, updated);
  return !written.includes(false);
}

function printSummary(all: ScenarioResult[], coverage: Coverage, json = false, updated?: Updated[]): void {
  const results = all.filter(hasEnded);
  const unfinished = all.length - results.length;
  const failed = results.filter(({ state }) => state === 'failed').length;
  const skipped = skippedChecks({ steps: results.flatMap(({ steps }) => steps) });
  const passed = results.length - failed;
  if (json)
    return printJson({
      version: 1,
      passed,
      failed,
      skipped,
      unfinished,
      scenarios: results.map((result) => ({ ...result, picture: undefined, classname: undefined })),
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
  const undrawn = results.filter(({ pages }) => pages?.drawn === false).length;
  if (undrawn > 0)
    print(
      `\nPages were not drawn in ${plural(undrawn, 'scenario')}, so nothing in them was tested. To test them, set "drawPages: true".`,
    );
  for (const warning of new Set(results.flatMap(({ pages }) => pages?.warnings ?? [])))
    print(`${paint('yellow', 'Warning:')} ${plain(warning)}`);
  const totals = `${passed} passed, ${failed} failed${unfinished > 0 ? `, ${unfinished} not finished` : ''}`;
  print(`\n${withSkipped(paint(colorOfResult(failed > 0, unfinished > 0), totals), skipped)}`);
}
