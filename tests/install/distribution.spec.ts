// Storyscope as its users get it: from a tarball, from git, and as a packaged app.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { ConsoleWindow } from 'storyscope/playwright';
import { connect } from 'storyscope/sdk';
import { examplesIn } from '../support/doc-examples.js';
import { gitUrlIn, output, PACKAGED, tarballIn, usersEnv } from '../support/installing.js';
import { FEATURES, featuresResult } from '../support/typescript.js';
import {
  expect,
  expectMapToWork,
  IS_SOAK,
  isAlive,
  pidOf,
  read,
  ROOT,
  run,
  test as base,
  writeFiles,
} from '../e2e/fixtures.js';

const { version, devDependencies } = JSON.parse(read(ROOT, 'package.json'));

/** Starts a program, and waits until it has printed something that matches. */
async function startUntil(printed: RegExp, cwd: string, command: string, ...args: string[]) {
  const child = spawn(command, args, {
    cwd,
    env: { ...usersEnv, STORYSCOPE_USER_DATA: join(cwd, 'user-data') },
  });
  const exited = once(child, 'exit');
  const stop = () => {
    child.kill();
    return exited;
  };
  let text = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => {
      text += chunk;
    });
  await expect
    .poll(() => text, { timeout: 60_000 })
    .toMatch(printed)
    .catch((error) => stop().then(() => Promise.reject(error)));
  return { match: printed.exec(text)!, stop };
}

const test = base.extend<{ folder: string }>({
  folder: async ({}, use) => {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'storyscope-install-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
});
test.skip(process.platform === 'win32', 'npm is a batch file there, and these tests use no shell.');

/** Adds a TypeScript module to a workspace whose host is running, and checks its answer. */
async function runTypeScript(workspace: string) {
  writeFiles(workspace, { 'storyscope.json': { node: 'built-in' }, ...FEATURES });
  const client = await connect({ workspace });
  await expect(async () => {
    const { result } = await client.addModule('typescript', 'features', run('features'));
    expect(result).toEqual(featuresResult(workspace));
  }).toPass({ timeout: 60_000 });
}

// An install from git builds everything again. tests/platforms/nodes.test.ts has one, with npm 12.
const ROUTES = { 'a tarball': tarballIn, ...(IS_SOAK && { 'a git URL': gitUrlIn }) };

const TYPED = `import { connect, startModule } from 'storyscope/sdk';
import { expect, test } from 'storyscope/playwright';
void startModule({ onIntent: (intent) => intent.action });
// @ts-expect-error
void connect().then((client) => client.call('no.such.method', {}));
// @ts-expect-error
void connect().then((client) => client.call('story.events', { story: 1 }));
test('typed', ({ host }) => expect(host.story('s').instance('x')).toHaveBeenReused());
// @ts-expect-error
test('typed', ({ host }) => host.noSuchThing());
`;

for (const [route, source] of Object.entries(ROUTES)) {
  test(`installed from ${route}, the command, the console, the libraries and their types work`, async ({
    folder,
  }) => {
    const project = join(folder, 'project');
    writeFiles(project, { 'package.json': { private: true }, 'typed.mts': TYPED, 'typed.cts': TYPED });
    await output(
      project,
      'npm',
      'install',
      '--no-audit',
      '--prefer-offline',
      '--allow-git=root',
      await source(folder),
      `@playwright/test@${devDependencies['@playwright/test']}`,
    );
    const installed = join(project, 'node_modules', 'storyscope');
    expect(readdirSync(installed).sort()).toEqual(PACKAGED);

    const storyscope = join(project, 'node_modules', '.bin', 'storyscope');
    expect(await output(project, storyscope, '--version')).toBe(version);
    expect(await output(project, storyscope, '--help')).toContain('Examples:');
    await output(project, storyscope, 'init', '--example', 'modules');
    expect(await output(project, storyscope, 'test', 'modules')).toContain('3 passed');

    const served = await startUntil(
      /\{.*\}/,
      project,
      storyscope,
      'serve',
      '--json',
      '--workspace=modules',
      '--port=0',
    );
    const page = await fetch(JSON.parse(served.match[0]).consoleUrl).then((response) => response.text());
    await runTypeScript(join(project, 'modules')).finally(served.stop);
    expect(page).toContain('<title>Storyscope</title>');

    const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    const options = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node'];
    await output(project, process.execPath, tsc, ...options, 'typed.mts', 'typed.cts');
    await output(project, storyscope, 'init', 'fresh');
    await output(project, storyscope, 'new', 'typed', '--typescript', '--workspace=fresh');
    await output(join(project, 'fresh'), process.execPath, tsc);

    // The guide's tests import the installed fixtures, and one of them drives the installed desktop console.
    writeFiles(project, examplesIn('docs/playwright.md'));
    const playwright = join(project, 'node_modules', '.bin', 'playwright');
    expect(await output(project, playwright, 'test', '--workers=1', '--reporter=line')).toContain('5 passed');
  });
}

test('the packaged app plays the restaurant story on its first run, and runs TypeScript', async ({
  folder,
}) => {
  test.skip(process.platform !== 'linux', 'It knows only the layout of the Linux app.');
  await output(ROOT, 'npm', 'run', 'package', '--', '--dir', `--config.directories.output=${folder}`);
  const unpacked = readdirSync(folder).find((name) => name.endsWith('-unpacked'))!;
  const flags = ['--remote-debugging-port=0', '--port=0', `--user-data-dir=${join(folder, 'user-data')}`];
  if (process.getuid!() === 0) flags.push('--no-sandbox');
  const app = await startUntil(/ws:\/\/\S+\n/, folder, join(folder, unpacked, 'storyscope'), ...flags);
  const example = join(folder, 'user-data', 'example');
  let pid;
  try {
    const [context] = (await chromium.connectOverCDP(app.match[0].trim(), { noDefaults: true })).contexts();
    const window = new ConsoleWindow(context.pages()[0] ?? (await context.waitForEvent('page')));
    await expectMapToWork(window);
    await window.page.getByRole('tab', { name: 'Timeline' }).click();
    await expect(window.timeline.intentsTo('list/directions')).toHaveText([
      /launched/,
      /reused ×2/,
      /reused ×3/,
      /replaced/,
      /refused/,
      /reused ×2/,
    ]);
    pid = await pidOf(window, 'list/directions');
    expect(isAlive(pid)).toBe(true);
    await runTypeScript(example);
    expect(window.errors).toEqual([]);
  } finally {
    await app.stop();
  }
  expect(isAlive(pid)).toBe(false);
  expect(read(example, '.storyscope', 'stories.db')).toContain('Saffron Garden');
  expect(read(example, 'node_modules', 'storyscope', 'types', 'sdk', 'index.d.ts')).toContain('startModule');
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  const types = join('node_modules', 'storyscope', 'types', 'sdk', 'index.d.ts');
  await output(
    example,
    process.execPath,
    tsc,
    '--noEmit',
    '--module',
    'preserve',
    '--target',
    'es2022',
    types,
  );
});
