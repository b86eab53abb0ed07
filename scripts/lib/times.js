// With TEST_TIMES set to a folder, the scripts and the test runners note there how long their work took.
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root } from './run.js';

/** @typedef {{name: string, seconds: number, failed?: boolean}} Time */
/** @typedef {import('@playwright/test/reporter').JSONReport} PlaywrightReport */
/** @typedef {{fullName: string, failureMessages: string[] | null}} VitestTest */
/** @typedef {{name: string, startTime: number, endTime: number, assertionResults: VitestTest[]}} VitestFile */
/** @typedef {{testResults: VitestFile[]}} VitestReport */

const STAGES = 'stages.jsonl';
const SLOWEST_FILES = 20;
const LINES_OF_A_FAILURE = 8;

/**
 * Does a stage's work, and notes its time. Work that returns a number other than 0 has failed.
 * @template T
 * @param {string} name
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function timed(name, work) {
  const began = performance.now();
  const result = await work();
  const seconds = (performance.now() - began) / 1000;
  const folder = process.env.TEST_TIMES;
  const failed = typeof result === 'number' && result !== 0;
  if (folder) appendFileSync(join(folder, STAGES), `${JSON.stringify({ name, seconds, failed })}\n`);
  return result;
}

/**
 * The JSON reporter, in the form that both Vitest and Playwright take, if times are being noted.
 * @param {string} suite
 * @returns {['json', {outputFile: string}][]}
 */
export function timeReporters(suite) {
  const folder = process.env.TEST_TIMES;
  return folder ? [['json', { outputFile: join(folder, `${suite}.json`) }]] : [];
}

/**
 * @param {import('@playwright/test/reporter').JSONReportSuite} suite
 * @returns {number} The milliseconds of all its tests.
 */
function durationOf({ specs, suites = [] }) {
  const results = specs.flatMap(({ tests }) => tests).flatMap((test) => test.results);
  return [...results.map(({ duration }) => duration), ...suites.map(durationOf)].reduce((a, b) => a + b, 0);
}

/**
 * @param {VitestReport | PlaywrightReport} report
 * @returns {Time[]}
 */
function fileTimes(report) {
  if ('testResults' in report)
    return report.testResults.map(({ name, startTime, endTime }) => ({
      name: relative(root, name),
      seconds: (endTime - startTime) / 1000,
    }));
  return report.suites.map((suite) => ({
    name: relative(root, join(report.config.rootDir, suite.file)),
    seconds: durationOf(suite) / 1000,
  }));
}

/**
 * Playwright lists its own failures last. Vitest's are thousands of lines earlier.
 * @param {VitestReport | PlaywrightReport} report
 * @returns {string[]}
 */
function earlyFailures(report) {
  return ('testResults' in report ? report.testResults : []).flatMap(({ name, assertionResults }) =>
    assertionResults.flatMap(({ fullName, failureMessages }) =>
      (failureMessages ?? []).flatMap((message) => [
        `Failed: ${relative(root, name)} › ${fullName}`,
        ...message.split('\n', LINES_OF_A_FAILURE),
        '',
      ]),
    ),
  );
}

/**
 * @param {string} folder Where the times were noted.
 * @param {number} total The seconds of the whole run.
 * @returns {string} The slowest test files, the failures that have scrolled away, and each stage's time.
 */
export function describeTimes(folder, total) {
  /** @type {(time: Time) => string} */
  const row = ({ name, seconds, failed }) =>
    `${seconds.toFixed(0).padStart(6)} s  ${name}${failed ? ' (failed)' : ''}`;
  const reports = readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
  const files = reports
    .flatMap(fileTimes)
    .sort((a, b) => b.seconds - a.seconds)
    .slice(0, SLOWEST_FILES);
  const noted = existsSync(join(folder, STAGES)) ? readFileSync(join(folder, STAGES), 'utf8') : '';
  const stages = noted
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return [
    ...(files.length > 0 ? ['The slowest test files, which share the cores:', ...files.map(row), ''] : []),
    ...reports.flatMap(earlyFailures),
    'Stages:',
    ...[...stages, { name: 'In all', seconds: total }].map(row),
  ].join('\n');
}
