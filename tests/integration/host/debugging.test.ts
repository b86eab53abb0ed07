import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  facet,
  failureOf,
  isAlive,
  moduleFiles,
  posixTest,
  PUPPET,
  puppet,
  rawSocket,
  run,
  script,
  startHost,
  startProcess,
  urlOf,
  writeFiles,
} from '../../support/harness.js';

const byHand = (root: string, file = 'a/main.mjs') =>
  startProcess(process.execPath, [join(root, file)], { cwd: '/' });
const attached = (process: ReturnType<typeof byHand>) =>
  expect.poll(() => process.output.stderr).toContain('attached as');
const LOGGED = script('a', "console.log('got it'); return process.pid");

describe('attach', () => {
  test('a process started by hand is used instead of launching one, and is never ended', async () => {
    const { root, add, call } = await startHost(puppet('a'));
    const mine = byHand(root);
    await attached(mine);
    expect(await call('story.forecast', { story: 's', name: 'x', intent: run('a') })).toMatchObject({
      outcome: 'launched',
      runner: 'attached',
    });
    expect((await add('x', run('a'))).result.pid).toBe(mine.pid);
    expect((await add('second', run('a'))).result.pid).not.toBe(mine.pid);
    await call('story.stop', { story: 's' });
    expect((await add('y', run('a'), 'another')).result.pid).toBe(mine.pid);
  });

  test('it takes over from a launched process, with the latest intent', async () => {
    const { root, add } = await startHost(puppet('a'));
    const { result: launched } = await add('x', LOGGED);
    const mine = byHand(root);
    await expect.poll(() => mine.output.stdout).toBe('got it\n');
    expect(isAlive(launched)).toBe(false);
  });

  test('duplicate clients: twenty restarts leave one row, each with the latest intent once', async () => {
    const { root, add, call, instances } = await startHost(puppet('a'));
    let mine = byHand(root);
    await attached(mine);
    await add('x', LOGGED);
    for (let restart = 0; restart < 20; restart++) {
      // Half die before their successor starts, and half are still connected when it does.
      if (restart % 2) mine.child.kill('SIGKILL');
      const old = mine;
      mine = byHand(root);
      await expect.poll(() => mine.output.stdout).toBe('got it\n');
      await old.exited;
    }
    expect(await instances()).toMatchObject([
      { lane: 'x', state: 'running', pid: mine.pid, runner: 'attached' },
    ]);
    expect((await call('index.list', {})).entries).toMatchObject([{ attached: true, instances: 1 }]);
  });

  test("duplicate clients: the old socket's late close does not evict the new one", async () => {
    const { root, add, host, call } = await startHost(puppet('a'));
    const old = await rawSocket(host.url);
    await old.ask('hello', { protocol: 1, token: host.token, attach: { module: 'a' } });
    const mine = byHand(root);
    await attached(mine);
    await add('x', run('a'));
    old.socket.close();
    await old.closed;
    expect(await add('x', run('a'))).toMatchObject({ outcome: 'reused', result: { pid: mine.pid } });
    expect((await call('index.list', {})).entries[0].attached).toBe(true);
  });

  test('no reconnect: after a host restart it takes its place again unaided, with no duplicate events', async () => {
    const first = await startHost(puppet('a'));
    const mine = byHand(first.root);
    await attached(mine);
    await first.add('x', LOGGED);
    await first.host.close();
    const { instance, events } = await startHost(first.root);
    await expect.poll(() => instance('x')).toMatchObject({ state: 'running', pid: mine.pid });
    await expect.poll(() => mine.output.stdout).toBe('got it\ngot it\n');
    expect([(await events('intent')).length, (await events('redelivery')).length]).toEqual([1, 1]);
  });

  test('a manifest that is not on disk is indexed while its process is connected', async () => {
    const source = PUPPET.replace(
      'startModule({',
      "startModule({ name: 'ghost', manifest: { action: 'boo', parameters: [] },",
    );
    const { root, add, call } = await startHost({ ...puppet('a'), 'ghost.mjs': source });
    const ghost = byHand(root, 'ghost.mjs');
    await attached(ghost);
    expect((await add('x', { action: 'boo' })).result.pid).toBe(ghost.pid);
    ghost.child.kill();
    await expect
      .poll(async () => (await call('intent.resolve', { intent: { action: 'boo' } })).status)
      .toBe('NO_MODULES_FOUND');
  });

  test.each([
    ['', /in the package of no indexed module.*STORYSCOPE_MODULE/],
    ["name: 'ghost', manifest: { action: 3 },", /"action" must be a string/],
  ])('a process that cannot be placed is told why, and exits: %#', async (options, message) => {
    const { root } = await startHost({
      ...puppet('a'),
      'stray.mjs': PUPPET.replace('startModule({', `startModule({ ${options}`),
    });
    const stray = byHand(root, 'stray.mjs');
    expect((await stray.exited)[0]).toBe(1);
    await expect.poll(() => stray.output.stderr).toMatch(message);
  });

  test('a module reaches neither the links of others nor their values in the events', async () => {
    const { host, add, call } = await startHost(puppet('a'));
    await add('other', script('a', "await module.ownLink('k').set('secret'); return 'secret'"));
    // Left running, it would be taken over by the process that attaches next.
    await call('story.stopModule', { story: 's', path: ['other'] });
    const { socket, ask } = await rawSocket(host.url);
    await ask('hello', { protocol: 1, token: host.token, attach: { module: 'a' } });
    expect((await ask('story.events', {})).error.data.status).toBe('INVALID_MOD');
    const seated = new Promise((resolve) =>
      socket.on('message', (data) => String(data).includes('handleIntent') && resolve(null)),
    );
    const waiting = failureOf(add('me', run('a')));
    await seated;
    for (const params of [
      { path: ['c', 'grandchild'] },
      { path: ['c'], own: true },
      { story: 'else', path: [] },
    ]) {
      expect((await ask('link.get', { name: 'k', ...params })).error.data.status).toBe('UNAUTHORIZED');
    }
    const { result } = await ask('story.events', {});
    expect([result.events.length > 4, JSON.stringify(result).includes('secret')]).toEqual([true, false]);
    await call('story.stop', { story: 's' });
    await waiting;
  });
});

posixTest('idle drop: a paused module is marked unresponsive, never dropped, and recovers', async () => {
  const { add, instance } = await startHost({
    ...puppet('a'),
    'storyscope.json': { limits: { launchTimeoutMs: 2000 } },
  });
  const { pid } = (await add('x', run('a'))).result;
  process.kill(pid, 'SIGSTOP');
  const waiting = add('x', run('a'));
  await expect.poll(() => instance('x')).toMatchObject({ state: 'running', unresponsive: true });
  process.kill(pid, 'SIGCONT');
  expect(await waiting).toMatchObject({ outcome: 'reused', result: { pid, nth: 2 } });
  expect(await instance('x')).toMatchObject({ state: 'running', unresponsive: false });
});

test('a debug launch waits, past the launch timeout, for a debugger at the address shown', async () => {
  const { add, call, instance } = await startHost({
    ...puppet('a'),
    'mute/meta/module': { binary: 'x.mjs' },
    'mute/x.mjs': 'setInterval(() => {}, 1000)',
    'storyscope.json': { limits: { launchTimeoutMs: 500 } },
  });
  await call('module.configure', { module: 'a', debug: true });
  const waiting = add('x', run('a'));
  await expect.poll(async () => (await instance('x'))?.inspector).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\//);
  // Started later, and timed out: so the first would have by now.
  expect((await failureOf(add('y', { handler: 'mute' }))).status).toBe('LAUNCH_TIMEOUT');
  expect(await instance('x')).toMatchObject({ state: 'starting', runner: 'debug' });

  const { socket } = await rawSocket((await instance('x'))!.inspector!);
  socket.send(JSON.stringify({ id: 1, method: 'Runtime.runIfWaitingForDebugger' }));
  expect((await waiting).result.nth).toBe(1);
  socket.close();
});

describe('reload on save', () => {
  const saying = (word: string) =>
    `import { startModule } from 'storyscope/sdk'; startModule({ onIntent: ({ parameters }) => ['${word}', parameters.n.value] });`;
  const nth = (value: number) => ({ action: 'say', parameters: { n: { type: 'n', value } } });

  test('restarts that module with its latest intent, after a crash too, and leaves the others', async () => {
    const { root, add, call, events, instance } = await startHost({
      ...moduleFiles('a', { say: { n: 'n' } }, saying('one')),
      ...puppet('b'),
    });
    await call('module.configure', { module: 'a', reload: true });
    const { result: other } = await add('other', run('b'));
    for (const value of [1, 2]) await add('x', nth(value));
    const lastResult = async () => (await events('result')).at(-1)?.result;

    writeFiles(root, { 'a/main.mjs': saying('two'), 'b/main.mjs': `${PUPPET}\n` });
    await expect.poll(lastResult).toEqual(['two', 2]);
    writeFiles(root, { 'a/main.mjs': 'syntax error' });
    await expect.poll(async () => (await instance('x'))?.state).toBe('failed');
    writeFiles(root, { 'a/main.mjs': saying('three') });
    await expect.poll(lastResult).toEqual(['three', 2]);
    expect((await instance('other'))?.pid).toBe(other.pid);
  });
});

describe('stubs', () => {
  const tree = { 'a/meta/a.cmx': { ...facet({ go: {} }), program: { data: 'data/a' } } };

  test('stand in for a module with nothing to run: a result, a failure, a delay', async () => {
    const { add, call, events } = await startHost(tree);
    await call('module.stub', { module: 'a', stub: { result: { canned: true } } });
    expect(await add('x', { action: 'go' })).toMatchObject({ outcome: 'launched', result: { canned: true } });
    await call('module.stub', { module: 'a', stub: { error: 'no network' } });
    expect(await failureOf(add('x', { action: 'go' }))).toMatchObject({
      status: 'HANDLER_REJECTED',
      message: expect.stringContaining('no network'),
    });
    await call('module.stub', { module: 'a', stub: { delayMs: 3_600_000 } });
    const waiting = failureOf(add('x', { action: 'go' }));
    expect(
      (await call('story.timeline', { story: 's' })).rows.map(({ runner, pending }) => [runner, pending]),
    ).toEqual([
      ['stub', false],
      ['stub', false],
      ['stub', true],
    ]);
    await call('story.stop', { story: 's' });
    expect((await waiting).status).toBe('MODULE_EXITED');
    expect(await events('intent')).toMatchObject([
      { outcome: 'launched' },
      { outcome: 'reused' },
      { outcome: 'reused' },
    ]);
  });

  test('can be for one story, from the settings, or for all that cannot run', async () => {
    const { add, call } = await startHost({
      ...tree,
      ...puppet('b'),
      ...puppet('c'),
      'storyscope.json': { stubUnrunnable: true, modules: { c: { stub: { result: 'from settings' } } } },
    });
    await call('module.stub', { module: urlOf('b'), story: 's', stub: { result: 'here' } });
    const results = [
      await add('a', { action: 'go' }),
      await add('b', run('b')),
      await add('c', run('c')),
      await add('b', run('b'), 'other'),
    ];
    expect(results.map(({ result }) => result)).toEqual([
      null,
      'here',
      'from settings',
      expect.objectContaining({ nth: 1 }),
    ]);
  });

  test('switching one on or off swaps the running instance', async () => {
    const { add, call } = await startHost(puppet('a'));
    const { pid } = (await add('x', run('a'))).result;
    await call('module.stub', { module: 'a', stub: { result: 'stub' } });
    expect([(await add('x', run('a'))).result, isAlive(pid)]).toEqual(['stub', false]);
    await call('module.stub', { module: 'a', stub: null });
    expect((await add('x', run('a'))).result).toMatchObject({ nth: 1 });
  });
});

describe('breakpoints', () => {
  const numbered = (value: number, action = 'held') => ({ action, parameters: { n: { type: 'n', value } } });

  async function holding() {
    const host = await startHost(puppet('a', { held: { n: 'n' }, free: { n: 'n' } }));
    await host.add('x', numbered(0, 'free'));
    await host.call('breakpoint.set', { breakpoint: { action: 'held' }, enabled: true });
    return {
      ...host,
      held: async () => (await host.call('story.get', { story: 's' })).held.map(({ seq }) => seq),
    };
  }

  test('keep order: later intents wait behind a held one, whichever is continued first', async () => {
    const { add, call, held } = await holding();
    const sent = [add('x', numbered(1)), add('x', numbered(2, 'free')), add('x', numbered(3))];
    expect((await add('elsewhere', numbered(9, 'free'))).result.nth).toBe(1);
    const [first, third] = await held();
    await call('breakpoint.continue', { story: 's', seq: third });
    expect((await call('link.get', { story: 's', path: ['x'], name: 'n' })).value).toBe(0);
    await call('breakpoint.continue', { story: 's', seq: first, intent: numbered(100) });
    expect(
      (await Promise.all(sent)).map(({ result }) => [result.nth, result.intent.parameters.n.value]),
    ).toEqual([
      [2, 100],
      [3, 2],
      [4, 3],
    ]);
    expect((await call('link.get', { story: 's', path: ['x'], name: 'n' })).value).toBe(3);
  });

  test('an edit that does not suit the module is refused; a rejection settles the sender and frees the rest', async () => {
    const { add, call, held } = await holding();
    const rejected = failureOf(add('x', numbered(1)));
    const behind = add('x', numbered(2, 'free'));
    const [seq] = await held();
    expect(
      (await failureOf(call('breakpoint.continue', { story: 's', seq, intent: { action: 'held' } }))).message,
    ).toContain('still held');
    await call('breakpoint.reject', { story: 's', seq });
    expect([(await rejected).status, (await behind).result.nth, await held()]).toEqual([
      'HANDLER_REJECTED',
      2,
      [],
    ]);
  });

  test('can match a name, and stopping the story settles what is held', async () => {
    const { add, call, held } = await holding();
    await call('breakpoint.set', { breakpoint: { name: 'y' }, enabled: true });
    const waiting = failureOf(add('y', numbered(1, 'free')));
    expect(await held()).toHaveLength(1);
    await call('story.stop', { story: 's' });
    expect([(await waiting).status, await held()]).toEqual(['MODULE_EXITED', []]);
  });
});

test('an edit to a running module that does not reload is pointed out, and switching that on restarts it', async () => {
  const { root, add, call, logs, events } = await startHost(puppet('sky'));
  await add('sky', run('sky'));
  // Saved anew until it is noticed, since watching may not have begun.
  const saveAndRead = () => {
    writeFiles(root, { 'sky/main.mjs': `${PUPPET}\n` });
    return logs();
  };
  await expect
    .poll(saveAndRead, { interval: 400 })
    .toContainEqual(expect.stringMatching(/^sky\/main\.mjs has changed.*Reload on save/));
  await call('module.configure', { module: 'sky', reload: true });
  expect((await events('redelivery'))[0]).toMatchObject({ why: 'reloaded' });
});
