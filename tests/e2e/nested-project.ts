// A Playwright project of its own, run as a user would run it.
import { spawn } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import type { JSONReport, JSONReportSuite, JSONReportTestResult } from '@playwright/test/reporter';
import { ROOT, writeFiles, type Files } from '../support/files.js';

export function createProject(folder: string, config: object, files: Files = {}) {
  writeFiles(folder, {
    'package.json': {},
    'playwright.config.mjs': `export default ${JSON.stringify({ workers: 1, timeout: 60_000, ...config })}`,
    ...files,
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/storyscope'));
  return folder;
}

const specsOf = ({ specs, suites = [] }: JSONReportSuite): JSONReportSuite['specs'] => [
  ...specs,
  ...suites.flatMap(specsOf),
];

/** Each test's attempts, by its title, or by `project: title` where projects are named. */
export async function runProject(folder: string, variables: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PW|TEST_)/.test(name));
  const child = spawn(
    process.execPath,
    [join(ROOT, 'node_modules/@playwright/test/cli.js'), 'test', '--reporter=json'],
    {
      cwd: folder,
      env: { ...Object.fromEntries(inherited), ...variables },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const { suites, errors } = JSON.parse(await text(child.stdout)) as JSONReport;
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join('\n'));
  return Object.fromEntries(
    suites
      .flatMap(specsOf)
      .flatMap(({ title, tests }) =>
        tests.map(({ projectName, results }) => [projectName ? `${projectName}: ${title}` : title, results]),
      ),
  ) as Record<string, JSONReportTestResult[]>;
}

export const attached = ({ attachments }: JSONReportTestResult, wanted: string) =>
  attachments.find(({ name }) => name === wanted)?.path;

export const errorOf = ({ errors }: JSONReportTestResult) =>
  stripVTControlCharacters(errors.map(({ message }) => message).join('\n'));
