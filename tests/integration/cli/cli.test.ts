import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  CLI,
  cli,
  EXAMPLE,
  facet,
  isAlive,
  puppet,
  read,
  run,
  script,
  serve,
  startProcess,
  urlOf,
  workspaceWith,
} from '../../support/harness.js';

const place = { type: 'com.fuchsia.geolocation', value: { lat: 1, lng: 2 } };

describe('check', () => {
  test('--json has the fixed shape, and nothing is written', () => {
    const root = workspaceWith({
      'a/meta/a.cmx': facet({ go: { to: 'place' } }, { suggestion_headline: 'Go' }),
      'a/main.mjs': '',
    });
    const { status, json } = cli(['check', 'a', '--json'], { cwd: root });
    expect(status).toBe(0);
    expect(json).toEqual({
      files: [
        {
          file: 'a/meta/a.cmx',
          dialect: 'facet',
          module: {
            url: urlOf('a'),
            binary: 'main.mjs',
            suggestionHeadline: 'Go',
            compositionPattern: null,
            placeholderColor: null,
            intentFilters: [{ action: 'go', parameters: [{ name: 'to', types: ['place'] }] }],
          },
          diagnostics: [],
        },
      ],
    });
    expect(readdirSync(root)).toEqual(['a']);
  });

  test('an error exits 1, with its place, a code frame and the remedy', () => {
    const root = workspaceWith({ 'odd name.json': '{\n\t"binary": "x"\n\t"action": "go"\n}' });
    const { status, stdout } = cli(['check', 'odd name.json'], { cwd: root });
    expect(status).toBe(1);
    expect(stdout).toContain(
      'odd name.json:3:2: error missing-comma: A comma is missing before "action".\n  3 |   "action": "go"\n    |   ^^^^^^^^\n  Remedy: Add the comma.',
    );
  });

  test("users' text cannot steer the terminal", () => {
    const { stdout } = cli(['check', workspaceWith({ 'a.cmx': '{"a": \x1b[2J}' })]);
    expect(stdout).toContain('\\x1b[2J');
    expect(stdout).not.toContain('\x1b');
  });
});

describe('resolve', () => {
  const resolve = (intent: object) =>
    cli(['resolve', '--workspace', EXAMPLE, '--json', '--intent', JSON.stringify(intent)]);

  test('lists candidates and rejections', () => {
    const { status, json } = resolve({
      action: 'com.fuchsia.navigate',
      parameters: { start: place, end: place },
    });
    expect(status).toBe(0);
    expect(json).toMatchObject({
      status: 'OK',
      candidates: [{ url: urlOf('maps') }, { url: 'fuchsia-pkg://fuchsia.com/walking#meta/module.json' }],
      rejected: [
        {
          url: expect.stringContaining('/transit#'),
          reasons: [{ code: 'missing-parameter', message: expect.stringContaining('"when"') }],
        },
      ],
    });
  });

  test.each([
    [{ action: 'nothing' }, 'NO_MODULES_FOUND'],
    [{ handler: 'nobody' }, 'UNKNOWN_HANDLER'],
    [{}, 'INVALID_COMMAND'],
  ])('%j exits 1 with %s', (intent, expected) => {
    const { status, json } = resolve(intent);
    expect([status, json.status, json.candidates]).toEqual([1, expected, []]);
  });
});

test.each([
  [['check'], /missing required argument/],
  [['check', 'no-such-file'], /no-such-file does not exist/],
  [['resolve'], /--intent/],
  [['resolve', '--intent', '{oops'], /--intent is not JSON/],
  [['resolve', '--intent', '{}', '--workspace', 'no-such-folder'], /does not exist/],
  [['serve', '--port', 'http'], /whole number/],
  [['chekc'], /Did you mean "check"/],
  [['--nope'], /unknown option/],
])('the wrong call %j exits 2', (args, message) => {
  const { status, stderr } = cli(args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describe('with a running host', () => {
  test('add, stories, timeline, stop, resume and delete act on it', async () => {
    const { root, ready, output } = await serve(workspaceWith(puppet('a')));
    expect(Object.keys(ready)).toEqual(['url', 'token', 'consoleUrl']);
    const inside = (...args: string[]) => cli(args, { cwd: join(root, 'a') });
    const follower = startProcess(process.execPath, [
      CLI,
      'timeline',
      'demo',
      '--follow',
      '--workspace',
      root,
    ]);

    expect(inside('add', 'demo', 'x', '--json', '--intent', JSON.stringify(run('a'))).json).toMatchObject({
      outcome: 'launched',
      path: ['x'],
    });
    expect(inside('add', 'demo', 'x', '--intent', JSON.stringify(script('a', 'return 42'))).stdout).toBe(
      `reused x ${urlOf('a')}\n42\n`,
    );
    expect(inside('add', 'demo', 'x', '--json', '--intent', '{"action":"nope"}')).toMatchObject({
      status: 1,
      json: { status: 'NO_MODULES_FOUND' },
    });
    await expect
      .poll(() => follower.output.stdout)
      .toMatch(/launched[^]*reused ×2[^]*refused.*NO_MODULES_FOUND/);
    expect(JSON.parse(inside('timeline', 'demo', '--json').stdout.split('\n')[0])).toMatchObject({
      seq: 1,
      kind: 'intent',
    });

    const states = () => inside('stories', '--json').json.stories.map(({ state }) => state);
    for (const [command, expected] of [
      ['stop', ['stopped']],
      ['resume', ['running']],
      ['delete', []],
    ] as const) {
      expect(inside(command, 'demo').status).toBe(0);
      expect(states()).toEqual(expected);
    }
    expect(output.stdout.trim().split('\n')).toHaveLength(1);
  });

  test.each(['SIGINT', 'SIGTERM'] as const)('%s stops it cleanly, with its modules', async (signal) => {
    const { add, child, exited } = await serve(workspaceWith(puppet('a')));
    const { result } = await add('x', run('a'));
    child.kill(signal);
    expect(await exited).toEqual([0, null]);
    expect(isAlive(result.pid)).toBe(false);
  });
});

test('with no host, a command says how to start one', () => {
  const { status, stderr } = cli(['stories', '--workspace', workspaceWith({})]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('storyscope serve')]);
});

test('with no display, the desktop command says so in a line and serves a copy of the example', async () => {
  const userData = workspaceWith({});
  const env = {
    PATH: process.env.PATH,
    STORYSCOPE_USER_DATA: userData,
    ELECTRON_OVERRIDE_DIST_PATH: userData,
  };
  const { output } = startProcess(process.execPath, [CLI, '--port', '0'], { env, cwd: userData });
  await expect.poll(() => output.stdout).toMatch(/http:\/\/127\.0\.0\.1:\d+\/#token=/);
  expect(output.stderr).toMatch(/^.*served to your browser instead\.\n$/);
  expect(output.stdout).toContain(join(userData, 'example'));
  expect(await (await fetch(/http:\S+/.exec(output.stdout)![0])).text()).toContain(
    '<title>Storyscope</title>',
  );
});

test('a command run outside the open workspace names it, unless its host was killed', async () => {
  const { root, child, exited } = await serve(workspaceWith({}));
  const userData = workspaceWith({ 'preferences.json': { version: 1, recent: [root] } });
  const env = { ...process.env, STORYSCOPE_USER_DATA: userData };
  expect(cli(['stories'], { cwd: userData, env }).stderr).toContain(
    `One has ${root}: name that with --workspace.`,
  );
  child.kill('SIGKILL');
  await exited;
  expect(cli(['stories'], { cwd: userData, env }).stderr).toContain('Start one there');
});

test('add loads no part of a host', async () => {
  const { root } = await serve(
    workspaceWith({
      ...puppet('a'),
      'count.cjs':
        "process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache).slice(1))))",
    }),
  );
  const env = { ...process.env, NODE_OPTIONS: '--require ./count.cjs' };
  const { status, stderr } = cli(['add', 's', 'x', '-i', JSON.stringify(run('a'))], { cwd: root, env });
  const loaded = JSON.parse(stderr);
  expect([status, loaded[0]]).toEqual([0, CLI]);
  expect(loaded.filter((file) => /class Host\b/.test(read(file)))).toEqual([]);
});

test.each([['new', 'card'], ['types']])(
  '%s warns when it is run beside or within the workspace',
  (...args) => {
    const project = workspaceWith({ 'modules/storyscope.json': {}, 'modules/lib/notes.txt': '' });
    const runIn = (folder: string) => cli(args, { cwd: join(project, folder) });
    expect(runIn('modules')).toMatchObject({ status: 0, stderr: '' });
    expect(runIn('modules/lib').stderr).toMatch(/^warning: .* use --workspace \.\.\n/);
    expect(runIn('.').stderr).toMatch(/^warning: .* use --workspace modules\n/);
  },
);
