// Failures that users of similar tools have reported. Those that need a window are in tests/e2e.
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  cli,
  EXAMPLE,
  failureOf,
  isAlive,
  moduleFiles,
  PUPPET,
  puppet,
  run,
  script,
  serve,
  startHost,
  urlOf,
  workspaceWith,
} from '../support/harness.js';

const late = (milliseconds: number) =>
  `await new Promise((resolve) => setTimeout(resolve, ${milliseconds}));${PUPPET}`;

describe('late listener', () => {
  test('a module that says hello two seconds late gets its intent once', async () => {
    const { add } = await startHost(moduleFiles('slow', { slow: {} }, late(2000)));
    expect((await add('x', { action: 'slow' })).result.nth).toBe(1);
    expect((await add('x', { action: 'slow' })).result.nth).toBe(2);
  });

  test('one that never does gives LAUNCH_TIMEOUT, with its last stderr lines', async () => {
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

test.each([
  ['throws', "throw new Error('bad day')", 'HANDLER_REJECTED', /bad day/],
  [
    'passes on a refusal of its own add',
    "await module.addModule('c', { action: 'nothing' })",
    'HANDLER_REJECTED',
    /No module declares/,
  ],
  ['returns what JSON cannot hold', 'return 1n', 'HANDLER_REJECTED', /BigInt/],
  ['exits', "console.error('dying'); process.exit(3)", 'MODULE_EXITED', /code 3[^]*dying/],
  ['is killed', "process.kill(process.pid, 'SIGKILL')", 'MODULE_EXITED', /SIGKILL/],
  [
    'disconnects',
    'memory.onStop = () => new Promise(() => setInterval(() => {}, 1000)); process._getActiveHandles().find((handle) => handle.remotePort).destroy(); await new Promise(() => {})',
    'MODULE_EXITED',
    /closed its connection/,
  ],
])('sender never told: a handler that %s settles its sender by name', async (_, body, status, message) => {
  const { add } = await startHost(puppet('a'));
  expect(await failureOf(add('x', script('a', body)))).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

test('unpredictable reuse: the forecast equals the outcome', async () => {
  const { add, call } = await startHost({ ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) });
  const outcomes = [];
  for (const intent of [
    { action: 'both' },
    run('a'),
    { action: 'both', handler: 'b' },
    { action: 'both' },
    { action: 'none' },
    { handler: 'c' },
    run('a'),
  ]) {
    const forecast = await call('story.forecast', { story: 's', name: 'x', intent });
    const actual = await add('x', intent).catch(({ status }) => ({ outcome: status, url: null }));
    expect([forecast.outcome ?? forecast.error?.status, forecast.url]).toEqual([actual.outcome, actual.url]);
    outcomes.push(actual.outcome);
  }
  expect(outcomes).toEqual([
    'launched',
    'reused',
    'replaced',
    'reused',
    'NO_MODULES_FOUND',
    'UNKNOWN_HANDLER',
    'replaced',
  ]);
});

test('later intents lost: the first and later intents reach the same callback', async () => {
  const { add } = await startHost(puppet('a'));
  await add('x', run('a'));
  await add('x', { handler: 'a' });
  expect(
    (await add('x', script('a', 'return memory.received.map(({ action }) => action ?? null)'))).result,
  ).toEqual(['a.run', null, 'a.script']);
});

test('result lost after choosing: a pick, once or as the default, still returns the result', async () => {
  const { add, call } = await startHost({ ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) });
  const { candidates } = await call('intent.resolve', { intent: { action: 'both' } });
  expect(await add('once', { action: 'both', handler: candidates[1].url })).toMatchObject({
    url: urlOf('b'),
    result: { nth: 1 },
  });
  await call('workspace.setDefault', { action: 'both', handler: candidates[1].url });
  expect(await add('always', { action: 'both' })).toMatchObject({ url: urlOf('b'), result: { nth: 1 } });
});

describe('orphans', () => {
  const wrapped = (last: string) => ({
    'w/meta/module': { binary: 'run.sh', action: 'w', parameters: [] },
    'w/run.sh': `#!/bin/sh\n(trap '' TERM; exec sleep 600) &\necho $!\n${last}\n`,
    'w/main.mjs': PUPPET,
  });

  test.each(['stop', 'quit'])('a module behind a shell wrapper leaves no descendant on %s', async (how) => {
    const { add, call, host, logs } = await startHost(wrapped(`"${process.execPath}" main.mjs`));
    const { result } = await add('x', { action: 'w' });
    const pids = [result.pid, Number((await logs())[0])];
    expect(pids.map(isAlive)).toEqual([true, true]);
    await (how === 'stop' ? call('story.stop', { story: 's' }) : host.close());
    await expect.poll(() => pids.filter(isAlive)).toEqual([]);
  });

  test.each(['stop', 'quit'])('nor does one that is still starting, on %s', async (how) => {
    const { add, call, host, logs } = await startHost(wrapped('sleep 600'));
    const waiting = failureOf(add('x', { action: 'w' }));
    await expect.poll(() => logs()).toHaveLength(1);
    const grandchild = Number((await logs())[0]);
    await (how === 'stop' ? call('story.stop', { story: 's' }) : host.close());
    expect((await waiting).status).toBe('MODULE_EXITED');
    await expect.poll(() => isAlive(grandchild)).toBe(false);
  });

  test('SDK modules exit when the host is killed', async () => {
    const { add, child } = await serve(workspaceWith(puppet('a')));
    const { result: pid } = await add('x', script('a', 'setInterval(() => {}, 1000); return process.pid'));
    child.kill('SIGKILL');
    await expect.poll(() => isAlive(pid)).toBe(false);
  });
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

describe('port taken', () => {
  test('the default port moves to a free one, and says which', async () => {
    const first = await serve(workspaceWith({}), { args: [] });
    const second = await serve(workspaceWith({}), { args: [] });
    expect(second.ready.url).not.toBe(first.ready.url);
    expect((await second.call('workspace.get', {})).busUrl).toBe(second.ready.url);
  });

  test('a port that was asked for fails by name', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await new Promise((resolve) => server.once('listening', resolve));
    const { port } = server.address() as { port: number };
    const { status, stderr } = cli(['serve', '--workspace', workspaceWith({}), '--port', String(port)]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`Port ${port} is already in use`)]);
  });
});
