// Each platform's branch, run here against stand-ins for that system's own programs. tests/platforms has the real runs.
import { once } from 'node:events';
import { cpSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { platformOf } from '../../../src-main/common/platform.js';
import { findElectron } from '../../../src-main/installation/electron-binary.js';
import { loginPath } from '../../../src-main/installation/login-path.js';
import { BUILT_IN_NODE, nodeFromPath } from '../../../src-main/launcher/choose-node.js';
import { findProgram } from '../../../src-main/launcher/find-program.js';
import { Orphans } from '../../../src-main/launcher/orphans.js';
import {
  CLI,
  cli,
  failureOf,
  isAlive,
  moduleFiles,
  posixTest,
  PUPPET,
  puppet,
  read,
  ROOT,
  run,
  script,
  serve,
  startHost,
  startProcess,
  STRING,
  urlOf,
  workspaceWith,
  writeFiles,
  type Files,
} from '../../support/harness.js';

const [MACOS, WINDOWS, LINUX] = ['darwin', 'win32', 'linux'].map(platformOf);

function onPath(files: Files) {
  const bin = workspaceWith(files);
  vi.stubEnv('PATH', `${bin}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  return bin;
}

describe('the Node for a module', () => {
  const nodeOf = (version: string) => `#!/bin/sh\n[ "$1" = --version ] && echo ${version} && exit
export CHOSEN=${version}; exec '${process.execPath}' "$@"`;

  posixTest(
    "in the window is the PATH's first that satisfies our engines, and if possible its own",
    async () => {
      const root = workspaceWith({
        'broken/node': '#!/bin/sh\nexit 1',
        'old/node': nodeOf('v16.20.2'),
        'first/node': nodeOf('v22.12.0'),
        'later/node': nodeOf('v99.1.0'),
        'modern/package.json': { engines: { node: '>=99' } },
        'unmet/package.json': { engines: { node: '>=100' } },
      });
      const choose = (folders: string[], binary: string) => {
        const env = { PATH: folders.map((folder) => join(root, folder)).join(':') };
        return nodeFromPath({ program: '', args: [], cwd: root, env }, join(root, binary));
      };
      const all = ['absent', 'broken', 'old', 'first', 'later'];
      expect(await choose(all, 'main.js')).toEqual({ path: join(root, 'first/node'), version: '22.12.0' });
      expect((await choose(all, 'modern/bin/main.js')).version).toBe('99.1.0');
      expect((await choose(all, 'unmet/main.js')).version).toBe('22.12.0');
      expect(await choose(['broken', 'old'], 'main.js')).toBe(BUILT_IN_NODE);
    },
  );

  posixTest('is the one that the settings name, which its life records', async () => {
    const { root, add, call, instance } = await startHost({
      ...Object.assign({}, ...['a', 'own', 'old', 'gone'].map((name) => puppet(name))),
      'tools/node': nodeOf('v24.1.0'),
      'tools/old': nodeOf('v16.20.2'),
      'storyscope.json': {
        node: 'tools/node',
        modules: { own: { node: 'built-in' }, old: { node: 'tools/old' }, gone: { node: 'tools/gone' } },
      },
    });
    const ran = async (name: string) => [
      (await add(name, script(name, 'return process.env.CHOSEN'))).result,
      (await instance(name))?.lives[0].node,
    ];
    const path = join(root, 'tools/node');
    expect(await ran('a')).toEqual(['v24.1.0', { path, version: '24.1.0' }]);
    expect(await ran('own')).toEqual([null, BUILT_IN_NODE]);
    expect((await call('module.command', { module: 'a' })).command).toContain(path);
    expect((await failureOf(ran('old'))).message).toContain('is Node 16.20.2. Name Node 18 or later');
    expect((await failureOf(ran('gone'))).message).toContain('"tools/gone" is no executable file');
  });
});

describe('finding Electron', () => {
  test.each([
    ['electron', LINUX],
    ['electron.exe', WINDOWS],
    ['Electron.app/Contents/MacOS/Electron', MACOS],
  ])('a copy is found by its %s, with no earlier download', (file, platform) => {
    const folder = workspaceWith({ [file]: '' });
    expect(findElectron({ env: { ELECTRON_OVERRIDE_DIST_PATH: folder }, platform })).toEqual({
      executable: join(folder, file),
    });
  });

  test('a wrong variable is named', () => {
    expect(findElectron({ env: { STORYSCOPE_ELECTRON: 'nowhere' } })).toMatchObject({
      cause: expect.stringContaining('nowhere'),
      remedy: expect.stringContaining('STORYSCOPE_ELECTRON'),
    });
  });

  /** Runs Electron's real installer, in another process so that this one can serve it. */
  async function download(env: object) {
    const folder = workspaceWith({});
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
    for (const file of ['install.js', 'package.json', 'checksums.json'])
      cpSync(join(ROOT, 'node_modules/electron', file), join(folder, 'electron', file));
    const options = { home: join(folder, 'electron'), env: { electron_config_cache: folder, ...env } };
    const source = `const { findElectron } = require('./src-main/installation/electron-binary.ts');
      console.log(JSON.stringify(findElectron(${JSON.stringify(options)})))`;
    const { child, output } = startProcess(process.execPath, ['--require', 'tsx/cjs', '-e', source], {
      cwd: ROOT,
    });
    await once(child, 'close');
    return JSON.parse(output.stdout);
  }

  async function refusingServer() {
    const asked: string[] = [];
    const server = createServer((request, response) => {
      asked.push(request.url!);
      return response.writeHead(403).end();
    });
    server.on('connect', (request, socket) => {
      asked.push(`CONNECT ${request.url}`);
      return socket.end('HTTP/1.1 403 No\r\n\r\n');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return { server, asked, address: `127.0.0.1:${(server.address() as AddressInfo).port}` };
  }

  test("a failed download gives the downloader's own reason", async () => {
    const { server, address } = await refusingServer();
    const env = { ELECTRON_MIRROR: `http://${address}/` };
    expect((await download(env)).cause).toContain('403');
    await once(server.close(), 'close');
    expect(await download(env)).toEqual({
      cause: expect.stringContaining(`ECONNREFUSED ${address}`),
      remedy: expect.stringContaining('HTTPS_PROXY'),
    });
  });

  test.each(['HTTPS_PROXY', 'npm_config_https_proxy'])('a download goes through %s', async (variable) => {
    const mirror = await refusingServer();
    const proxy = await refusingServer();
    await download({ ELECTRON_MIRROR: `https://${mirror.address}/`, [variable]: `http://${proxy.address}` });
    expect(proxy.asked).toContain(`CONNECT ${mirror.address}`);
  });
});

describe('storyscope open', () => {
  function open(electron: string, nodeArgs: string[] = []) {
    const folder = workspaceWith({ electron, 'modules/storyscope.json': {} });
    writeFiles(join(folder, 'modules'), puppet('a'));
    const env = {
      PATH: process.env.PATH,
      DISPLAY: ':0',
      STORYSCOPE_ELECTRON: join(folder, 'electron'),
      STORYSCOPE_USER_DATA: folder,
    };
    return {
      folder,
      ...startProcess(process.execPath, [...nodeArgs, CLI, 'modules', '--port=0'], { env, cwd: folder }),
    };
  }

  posixTest('runs STORYSCOPE_ELECTRON, and says what to do about a sandbox that is forbidden', async () => {
    const { output, folder } = open('#!/bin/sh\necho "FATAL: No usable sandbox!" >&2\nkill -TRAP $$');
    await expect.poll(() => output.stdout).toContain('#token=');
    expect(output.stderr).toContain(`sudo chmod 4755 ${folder}/chrome-sandbox`);
  });

  posixTest('on Windows, Ctrl+C asks the host over the bus, so that its modules are stopped', async () => {
    // It stands in for the window, and dies of any signal as a Windows process would.
    const app = `#!${process.execPath}
      require('fs').writeFileSync('preferences.json', JSON.stringify({ version: 1, recent: [process.argv[3]] }));
      process.argv.splice(2, Infinity, 'serve', '--port=0', '--workspace=' + process.argv[3]);
      process.on = ((on) => (name, listener) => /^SIG/.test(name) ? process : on.call(process, name, listener))(process.on);
      require(${JSON.stringify(CLI)});`;
    const windows = join(
      workspaceWith({ 'w.cjs': "Object.defineProperty(process, 'platform', { value: 'win32' })" }),
      'w.cjs',
    );
    const { output, folder, child, exited } = open(app, ['--require', windows]);
    await expect.poll(() => output.stdout).toContain('#token=');
    const farewell = script(
      'a',
      'memory.onStop = async () => (await import("node:fs")).writeFileSync("stopped", "yes")',
    );
    expect(cli(['add', 's', 'a', '-w', join(folder, 'modules'), '-i', JSON.stringify(farewell)]).status).toBe(
      0,
    );
    child.kill('SIGINT');
    expect((await exited)[0]).toBe(0);
    expect(read(folder, 'modules/a/stopped')).toBe('yes');
  });
});

test('host.quit ends `serve` cleanly, and is refused by a host that a command runs for itself', async () => {
  const { call, add, exited } = await serve(workspaceWith(puppet('a')));
  const { pid } = (await add('a', run('a'))).result;
  await call('host.quit', {});
  expect([(await exited)[0], isAlive(pid)]).toEqual([0, false]);
  expect((await failureOf((await startHost({})).call('host.quit', {}))).message).toContain(
    'ends with the command',
  );
});

posixTest("the Microsoft Store's Python is found, though its link cannot be followed", () => {
  const bin = workspaceWith({});
  symlinkSync('/nowhere', join(bin, 'python.exe'));
  expect(findProgram(WINDOWS.pythonCommands, bin, { Path: `"${bin}"` }, WINDOWS)).toBe(
    join(bin, 'python.exe'),
  );
  expect(() => findProgram(['python'], bin, { PATH: bin }, LINUX)).toThrow('"python" was not found');
});

describe('the PATH of an app that was started from the Dock', () => {
  const dock = (profile: string) => ({
    HOME: workspaceWith({ '.profile': profile }),
    SHELL: '/bin/sh',
    PATH: '/usr/bin:/bin',
  });

  posixTest("starts with the login shell's, whatever that prints", async () => {
    const env = dock('echo Welcome; export PATH="/my nvm:/bin"');
    expect(await loginPath(env, MACOS)).toBe('/my nvm:/bin:/usr/bin');
    expect(await loginPath({ ...env, TERM: 'xterm' }, MACOS)).toBe(env.PATH);
    expect(await loginPath(env, WINDOWS)).toBe(env.PATH);
  });

  posixTest.each(['exit 1', 'while :; do :; done'])(
    "has Homebrew before Apple's tools if the shell does `%s`",
    async (profile) => {
      expect(await loginPath(dock(profile), MACOS, 300)).toBe(
        '/opt/homebrew/bin:/usr/local/bin:/usr/bin:/bin',
      );
    },
  );
});

describe("a killed host's leftovers", () => {
  function launched(pid: number, platform: typeof LINUX) {
    const file = join(workspaceWith({}), 'launches');
    const launch = new Orphans(file, platform).begin();
    launch.spawned(pid);
    const born = Date.now();
    launch.connected();
    return { mark: launch.mark, born, reap: () => new Orphans(file, platform).reap() };
  }

  posixTest('on Windows are the trees born to its children while those lived', () => {
    const { born, reap } = launched(100, WINDOWS);
    const listing = [
      [201, 100, born],
      [202, 100, born - 60_000],
      [203, 100, born + 60_000],
      [204, 999, born],
    ];
    const bin = onPath({
      'powershell.exe': `#!/bin/sh\nprintf '${listing.map((row) => row.join(' ')).join('\\r\\n')}\\r\\n'`,
      taskkill: '#!/bin/sh\necho "$@" >> "$0.log"',
    });
    reap();
    expect(read(bin, 'taskkill.log')).toBe('/pid 201 /T /F\n');
  });

  posixTest('on macOS are those that ps shows with its mark', async () => {
    const [ours, other] = [0, 1].map(() => startProcess('sleep', ['600'], { detached: true }));
    const { mark, reap } = launched(ours.pid, MACOS);
    onPath({
      ps: `#!/bin/sh\necho " ${other.pid} sleep STORYSCOPE_LAUNCH=other"; echo " ${ours.pid} sleep A=1 STORYSCOPE_LAUNCH=${mark} B=2"`,
    });
    reap();
    expect([(await ours.exited)[1], isAlive(other.pid)]).toEqual(['SIGKILL', true]);
  });
});

test('a folder whose accents are stored apart answers to its name as typed', async () => {
  const typed = 'café';
  const stored = 'café'.normalize('NFD');
  const settings = { modules: { [typed]: { env: { SEEN: 'yes' } } } };
  const { root, add } = await startHost({
    ...moduleFiles(stored, { 'c.script': { script: STRING } }, PUPPET),
    'storyscope.json': settings,
  });
  for (const handler of [typed, stored, urlOf(typed)])
    expect((await add('c', { ...script('c', 'return process.env.SEEN'), handler })).result).toBe('yes');
  expect(cli(['check', root, '--strict']).status).toBe(0);
});

test('JSON can be piped in, where a shell would drop its quotes', async () => {
  const { root, events } = await serve(workspaceWith(puppet('a')));
  const add = (input: string, ...args: string[]) => cli(['add', 's', 'a', '-w', root, ...args], { input });
  expect(add(`\ufeff${JSON.stringify(run('a'), null, 2)}`, '--intent=-').status).toBe(0);
  const two = `${JSON.stringify(run('a'))}\r\n{"emphasis":2}\r\n`;
  expect(add(two, '--surface=-', '--intent=-').stdout).toContain('reused');
  expect((await events('intent')).at(-1)).toMatchObject({ surface: { emphasis: 2 } });
  expect(add('{}', '--intent=-', '--surface=-').stderr).toContain(
    'one line for each of --intent and --surface',
  );
  expect(add('', '--intent={action:a.run}').stderr).toContain('may have removed its quotes');
});
