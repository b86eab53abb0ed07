import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  cli,
  EXAMPLE,
  failureOf,
  isAlive,
  moduleFiles,
  posixTest,
  puppet,
  PUPPET,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

const two = { ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) };

const late = (milliseconds: number) =>
  `await new Promise((resolve) => setTimeout(resolve, ${milliseconds}));${PUPPET}`;

describe('late listener', () => {
  test('a module that says hello two seconds late gets its intent once', async () => {
    const { add } = await startHost(moduleFiles('slow', { slow: {} }, late(2000)));
    expect((await add('x', { action: 'slow' })).result.nth).toBe(1);
    expect((await add('x', { action: 'slow' })).result.nth).toBe(2);
  });

  posixTest('one that never does gives LAUNCH_TIMEOUT, with its last stderr lines', async () => {
    const { add, instance } = await startHost({
      'mute/meta/module': { binary: 'main.sh', action: 'mute', parameters: [] },
      'mute/main.sh': '#!/bin/sh\necho "waiting for a database" >&2\nsleep 60\n',
      'storyscope.json': { limits: { launchTimeoutMs: 1000 } },
    });
    expect(await failureOf(add('x', { action: 'mute' }))).toMatchObject({
      status: 'LAUNCH_TIMEOUT',
      message: expect.stringContaining('waiting for a database'),
    });
    expect(isAlive((await instance('x'))!.pid!)).toBe(false);
  });
});

test('double launch: ten intents during start-up make one process and ten deliveries, in order', async () => {
  const { add } = await startHost(moduleFiles('slow', { slow: { n: 'number' } }, late(300)));
  const added = await Promise.all(
    Array.from({ length: 10 }, (_, value) =>
      add('x', { action: 'slow', parameters: { n: { type: 'number', value } } }),
    ),
  );
  expect(added.map(({ outcome }) => outcome)).toEqual(['launched', ...Array(9).fill('reused')]);
  expect(new Set(added.map(({ result }) => result.pid)).size).toBe(1);
  expect(added.map(({ result }) => [result.intent.parameters.n.value, result.nth])).toEqual(
    added.map((_, n) => [n, n + 1]),
  );
});

test('spaces in paths, and no shell PATH: the example runs at "My Modules/é #1" with PATH=/usr/bin:/bin', async () => {
  const root = workspaceWith({}, 'My Modules/é #1');
  cpSync(EXAMPLE, root, { recursive: true });
  const { call, instances } = await serve(root, { env: { PATH: '/usr/bin:/bin' } });
  await call('workspace.playTour', {});
  expect(await instances('dinner')).toMatchObject([
    { moduleName: 'restaurants', state: 'running' },
    { moduleName: 'walking', state: 'running' },
  ]);
  const { disk } = await call('file.read', { file: 'maps/meta/maps.cmx' });
  expect(
    (await call('file.save', { file: 'maps/meta/maps.cmx', text: `${disk!.text}\n`, base: disk!.hash }))
      .saved,
  ).toBe(true);
  expect(cli(['check', root, '--json']).json.files.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
});

test('no shell PATH: a missing command is named, with the PATH searched', async () => {
  const { add } = await startHost({
    ...puppet('a'),
    'storyscope.json': { modules: { a: { command: ['no-such-tool'], env: { PATH: '/usr/bin:/bin' } } } },
  });
  expect(await failureOf(add('x', run('a')))).toMatchObject({
    status: 'LAUNCH_FAILED',
    message: expect.stringMatching(/"no-such-tool".*\/usr\/bin:\/bin/),
  });
});

describe('launching', () => {
  test('stdout and stderr are logged by lane, a last unfinished line included', async () => {
    const { add, call } = await startHost(two);
    await add(
      'x',
      script('a', "console.log('out é'); console.error('err'); process.stdout.write('no newline')"),
    );
    await call('story.stop', { story: 's' });
    const { lines } = await call('story.logs', { story: 's' });
    expect(lines.map(({ lane, stream, text }) => `${lane} ${stream} ${text}`).sort()).toEqual([
      'x stderr err',
      'x stdout no newline',
      'x stdout out é',
    ]);
  });

  test('settings override the command, environment and folder, and no shell sees the arguments', async () => {
    const command = [process.execPath, '../a/main.mjs', '$HOME; echo'];
    const { add, root } = await startHost({
      ...two,
      'elsewhere/.keep': '',
      'storyscope.json': { modules: { a: { command, env: { FLAVOUR: 'mint' }, cwd: 'elsewhere' } } },
    });
    const { result } = await add(
      'x',
      script('a', 'return [process.argv[2], process.env.FLAVOUR, process.cwd()]'),
    );
    expect(result).toEqual(['$HOME; echo', 'mint', `${root}/elsewhere`]);
  });

  posixTest.each([
    ['is missing', 'gone.mjs', /does not exist/],
    ['leaves its package', '../a/main.mjs', /outside its package/],
    ['is absolute', '/bin/true', /absolute path/],
    ['lacks permission', 'plain', /chmod \+x/],
    ['has no interpreter', 'orphan', /#! line/],
  ])('an executable that %s gives LAUNCH_FAILED, and disturbs nothing', async (_, binary, message) => {
    const { add } = await startHost({
      ...two,
      'bad/meta/module': { binary, action: 'bad', parameters: [] },
      'bad/plain': 'text',
      'bad/orphan': '#!/no/such/shell\n',
    });
    expect(await failureOf(add('x', { action: 'bad' }))).toMatchObject({
      status: 'LAUNCH_FAILED',
      message: expect.stringMatching(message),
    });
    expect((await add('x', run('a'))).outcome).toBe('launched');
  });

  test('a module that crashes on start-up is reported with its stderr', async () => {
    const { add } = await startHost(moduleFiles('boom', { boom: {} }, "throw new Error('no config')"));
    expect(await failureOf(add('x', { action: 'boom' }))).toMatchObject({
      status: 'MODULE_EXITED',
      message: expect.stringMatching(/code 1 before it said hello[^]*no config/),
    });
  });

  test.each([
    ['', 'exited with code 0 before it said hello. A module has to connect to the bus: call startModule'],
    ["import { startModule } from 'storyscope';", 'The SDK is imported from "storyscope/sdk".'],
    [
      "import { startModule } from 'storyscope/sdk'; startModule({ onintent() {} });",
      'startModule needs a function named onIntent, and was given {onintent}.',
    ],
  ])('a first module that is written as %j is told the remedy', async (source, remedy) => {
    const { add } = await startHost(moduleFiles('first', { first: {} }, source));
    expect((await failureOf(add('x', { action: 'first' }))).message).toContain(remedy);
  });

  test('a CommonJS module finds the SDK too', async () => {
    const { add } = await startHost({
      'c/meta/module': { binary: 'main.cjs' },
      'c/main.cjs': "require('storyscope/sdk').startModule({ onIntent: () => 'cjs' })",
    });
    expect((await add('x', { handler: 'c' })).result).toBe('cjs');
  });
});

test('code that names another module than its own says so in its log', async () => {
  const naming = (name: string, names: string) =>
    moduleFiles(
      name,
      { [`${name}.run`]: {} },
      `import { moduleNamed } from 'storyscope/sdk'; moduleNamed(${names}).start({ onIntent: () => console.error('ran') })`,
    );
  const { add, logs } = await startHost({
    ...naming('card', "'till', 'card'"),
    ...naming('card2', "'card'"),
  });
  await add('x', run('card'));
  await expect.poll(() => logs()).toEqual(['ran']);
  await add('y', run('card2'));
  await expect.poll(() => logs()).toHaveLength(3);
  expect((await logs()).filter((line) => line !== 'ran')).toEqual([
    expect.stringMatching(/moduleNamed\("card"\), but it runs as .*card2/),
  ]);
});

test('a save reloads the instance that had the old code, and not one that was launched just after it', async () => {
  const { root, host, add, events } = await startHost({
    ...puppet('a'),
    'storyscope.json': { modules: { a: { reload: true } } },
  });
  await add('old', run('a'));
  const heard = new Promise((resolve) => host.services.workspace.touched.subscribe(resolve));
  writeFiles(root, { 'a/lib.mjs': '' });
  await heard;
  await add('new', run('a'));
  await expect.poll(() => events('redelivery')).toMatchObject([{ path: ['old'] }]);
});

posixTest('time asleep counts toward neither the timeout of a launch nor that of a step', () => {
  const timeout = 4500;
  const sleeper = `
    import { setTimeout } from 'node:timers/promises';
    import { startModule } from 'storyscope/sdk';
    process.kill(process.ppid, 'SIGSTOP');
    await setTimeout(${timeout});
    process.kill(process.ppid, 'SIGCONT');
    startModule({ onIntent: () => 'awake' });`;
  const steps = [{ add: { name: 'x', action: 'sleep' }, expect: { result: 'awake' } }];
  const root = workspaceWith({
    ...moduleFiles('a', { sleep: {} }, sleeper),
    'storyscope.json': { version: 1, limits: { launchTimeoutMs: timeout } },
    'a.scenario.yaml': { version: 2, steps },
  });
  const { stdout } = cli(['test', '--timeout', String(timeout)], { cwd: root });
  expect(stdout).toContain('1 passed, 0 failed');
});
