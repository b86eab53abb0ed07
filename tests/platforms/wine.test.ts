// Windows' own Node and Python, under Wine, in a folder with spaces. Wine is not Windows: docs/install.md says where they part.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src-main/sdk/index.js';
import {
  failureOf,
  PUPPET,
  puppet,
  read,
  ROOT,
  run,
  script,
  writeFiles,
  type Files,
} from '../support/harness.js';
import { output, tarballIn } from '../support/installing.js';
import { FEATURES } from '../support/typescript.js';
import { forwardingDll } from './forwarding-dll.js';
import { installed } from './programs.js';

const inWine = (path: string) => `Z:${path.replaceAll('/', '\\')}`;
const NODE = installed('windows/node.exe');
const WINDOWS_NODE = inWine(NODE);
const CLI = 'C:\\my project\\node_modules\\storyscope\\out\\main\\cli.cjs';
const home = mkdtempSync(join(tmpdir(), 'storyscope-wine-'));
const env = {
  PATH: process.env.PATH,
  HOME: home,
  LANG: 'C.UTF-8',
  WINEPREFIX: join(home, 'prefix'),
  WINEDEBUG: '-all',
  WINEPATH: inWine(installed('windows')),
};
const project = join(env.WINEPREFIX, 'drive_c', 'my project');
let started = 0;

/** Its output goes to a file, since Windows' Node cannot write to a Unix pipe. */
function start(...args: string[]) {
  const log = join(home, `${++started}.log`);
  const file = openSync(log, 'w');
  const child = spawn('wine', args, { cwd: project, env, stdio: ['ignore', file, file] });
  closeSync(file);
  const printed = () => (existsSync(log) ? read(log) : '');
  return { printed, ended: once(child, 'exit').then(([code]) => ({ code, printed: printed() })) };
}

const storyscope = (...args: string[]) => start(NODE, CLI, ...args).ended;
const succeeding = (text: string) => ({ code: 0, printed: expect.stringContaining(text) });

async function isRunning(pid: number) {
  return (await start(NODE, '-e', `process.kill(${pid}, 0)`).ended).code === 0;
}

async function serve(workspace: string) {
  const host = start(NODE, CLI, 'serve', '--json', '--port=0', `--workspace=${workspace}`);
  await expect.poll(host.printed).toMatch(/^\{"url".*\}$/m);
  const client = await connect(JSON.parse(/^\{.*\}$/m.exec(host.printed())![0]));
  onTestFinished(() => client.close());
  const quit = () => client.call('host.quit', {}).then(() => host.ended);
  const add = (name: string, intent: object) => client.addModule('s', name, intent);
  return { client, quit, add };
}

function workspace(name: string, files: Files) {
  writeFiles(join(project, name), { 'storyscope.json': {}, ...files });
  return name;
}

beforeAll(async () => {
  mkdirSync(project, { recursive: true });
  writeFiles(project, { 'package.json': { private: true } });
  await Promise.all([
    start('winecfg', '-v', 'win10').ended,
    tarballIn(home).then((tarball) =>
      output(
        project,
        'npm',
        'install',
        '--os=win32',
        '--cpu=x64',
        '--ignore-scripts',
        '--no-audit',
        '--prefer-offline',
        tarball,
      ),
    ),
  ]);
  // Windows 10 has this library, and Wine 8 does not. Programs in Go, such as esbuild, get random numbers from it.
  const library = 'bcryptprimitives.dll';
  const system = join(env.WINEPREFIX, 'drive_c/windows/system32');
  if (!existsSync(join(system, library)))
    writeFiles(system, { [library]: forwardingDll(library, 'ProcessPrng', 'advapi32.SystemFunction036') });
});

afterAll(() => {
  // This ends only what runs in our own prefix.
  spawnSync('wineserver', ['-k'], { env });
  spawnSync('wineserver', ['-w'], { env });
  rmSync(home, { recursive: true, force: true });
});

test("it is Windows' Node", async () => {
  expect(await start(NODE, '-p', 'process.platform + process.cwd()').ended).toEqual(
    succeeding('win32C:\\my project'),
  );
});

test("init, check and the example's scenarios, with its Python module", async () => {
  expect((await storyscope('init', '--example', 'the example')).code).toBe(0);
  expect(await storyscope('check', 'the example')).toEqual(succeeding('0 errors'));
  expect(await storyscope('test', 'the example', '--timeout=60000', '--workers=1')).toEqual(
    succeeding('3 passed, 0 failed'),
  );
});

test('serve runs a TypeScript module, and the command line reaches it', async () => {
  const addon = {
    'features/node_modules/addon-package/index.js': String(
      FEATURES['features/node_modules/addon-package/index.js'],
    ).replace(ROOT, `Z:${ROOT}`),
  };
  const { add, quit } = await serve(workspace('typed modules', { ...FEATURES, ...addon }));
  const { result } = await add('f', run('features'));
  const intent = JSON.stringify(run('features'));
  const again = await storyscope('add', 's', 'f', '--json', '--workspace=typed modules', '--intent', intent);
  expect(JSON.parse(again.printed)).toMatchObject({ outcome: 'reused', result });
  expect((await quit()).code).toBe(0);
});

test('a crash names its cause and its line, and stop and quit leave no process', async () => {
  const { client, add, quit } = await serve(workspace('some modules', puppet('a')));
  const crash = await failureOf(
    add('a', script('a', 'setTimeout(() => { throw new Error("Ouch") }); return new Promise(() => {})')),
  );
  expect([crash.status, crash.message]).toEqual(['MODULE_EXITED', expect.stringContaining('Ouch')]);

  const farewell =
    'memory.onStop = async () => (await import("node:fs")).writeFileSync("stopped", ""); return process.pid';
  const stuck = (await add('stuck', script('a', 'setTimeout(() => { for (;;); }, 200); return process.pid')))
    .result as number;
  expect(await isRunning(stuck)).toBe(true);
  await client.call('story.stop', { story: 's' });
  expect(await isRunning(stuck)).toBe(false);

  const polite = (await client.addModule('t', 'polite', script('a', farewell))).result as number;
  expect((await quit()).code).toBe(0);
  expect(existsSync(join(project, 'some modules/a/stopped'))).toBe(true);
  expect(existsSync(join(project, 'some modules/.storyscope/bus.json'))).toBe(false);
  expect(await isRunning(polite)).toBe(false);
});

test('a module behind a batch file starts, and the copied command is for PowerShell', async () => {
  const files = {
    ...puppet('a'),
    'a/run it.cmd': `@"${WINDOWS_NODE}" main.mjs\r\n`,
    'storyscope.json': { modules: { a: { command: ['./run it.cmd'] } } },
  };
  const { client, add, quit } = await serve(workspace('wrapped', files));
  expect((await add('a', run('a'))).result).toMatchObject({ nth: 1 });
  expect((await client.call('module.command', { module: 'a' })).command).toMatch(
    /^Set-Location -LiteralPath 'C:.my project.wrapped.a'; \$env:STORYSCOPE_MODULE = 'a'; & 'C:.*run it\.cmd'$/i,
  );
  await quit();
});

test('a saved module is launched anew, and one that is only read is not', async () => {
  const settings = { modules: { a: { reload: true } } };
  const { client, add, quit } = await serve(
    workspace('watched', { ...puppet('a'), 'storyscope.json': settings }),
  );
  const lives = async () => (await client.events('s')).filter(({ kind }) => kind === 'redelivery').length;
  await add('a', run('a'));
  writeFiles(join(project, 'watched'), puppet('b'));
  await expect.poll(async () => (await client.call('index.list', {})).entries).toHaveLength(2);
  expect(await lives()).toBe(0);
  writeFiles(join(project, 'watched'), { 'a/main.mjs': `${PUPPET}\n` });
  await expect.poll(lives).toBe(1);

  // The disk ignores case, so the old name is still found after this rename.
  const urls = async () => (await client.call('index.list', {})).entries.map(({ url }) => url);
  const [first, second] = await urls();
  renameSync(join(project, 'watched/b'), join(project, 'watched/B'));
  await expect.poll(async () => (await urls()).sort()).toEqual([first, second.replace('/b#', '/B#')].sort());
  await quit();
});
