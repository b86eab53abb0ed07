// Each host here has a heap far too small to hold what it is sent, so a limit that gave way would crash it.
import { expect, test } from 'vitest';
import {
  failureOf,
  IS_SOAK,
  posixTest,
  puppet,
  rawSocket,
  run,
  script,
  serve,
  workspaceWith,
  type Files,
} from '../../support/harness.js';

const MIB = 2 ** 20;
const NEVER = 'await new Promise(() => {})';

async function capped(files: Files = {}) {
  const host = await serve(workspaceWith({ ...puppet('a', { big: { data: 'data' } }), ...files }), {
    nodeArgs: ['--max-old-space-size=128'],
  });
  const greeted = async () => {
    const raw = await rawSocket(host.ready.url);
    await raw.ask('hello', { protocol: 1, token: host.ready.token });
    return raw;
  };
  const stillServes = async () =>
    expect((await host.add('bystander', run('a'), 'other')).result.pid).toBeGreaterThan(0);
  return { ...host, greeted, stillServes };
}

const refusal = (message: RegExp) => ({ status: 'LIMIT_EXCEEDED', message: expect.stringMatching(message) });
const big = (value: unknown) => ({ action: 'big', parameters: { data: { type: 'data', value } } });

test('a frame over 16 MiB', async () => {
  const { add, greeted, stillServes } = await capped();
  expect(await failureOf(add('x', big('x'.repeat(16 * MIB))))).toMatchObject(refusal(/16 MiB/));
  expect(await failureOf(add('x', script('a', "return 'x'.repeat(17 * 2 ** 20)")))).toMatchObject(
    refusal(/16 MiB/),
  );
  const { socket, closed } = await greeted();
  socket.send('x'.repeat(16 * MIB + 1));
  expect(await closed).toBe(1009);
  expect((await add('x', run('a'))).outcome).toBe('reused');
  await stillServes();
});

test('JSON nested over 128 deep, in a call or in an answer', async () => {
  const { add, greeted, stillServes } = await capped();
  const { send } = await greeted();
  for (const depth of [129, 7_000_000]) {
    const { id, error } = await send(
      `{"jsonrpc":"2.0","id":5,"method":"story.list","params":${'['.repeat(depth)}${']'.repeat(depth)}}`,
    );
    expect([id, error.data.status, error.message]).toEqual([
      5,
      'LIMIT_EXCEEDED',
      expect.stringContaining('128'),
    ]);
  }
  expect(
    await failureOf(add('x', script('a', "return JSON.parse('['.repeat(200) + ']'.repeat(200))"))),
  ).toMatchObject(refusal(/128/));
  await stillServes();
});

test('a file over 1 MiB', async () => {
  const { call } = await capped({
    'big/meta/module': Buffer.alloc(200 * MIB, '['),
    'big.scenario.yaml': Buffer.alloc(2 * MIB, '- '),
  });
  expect((await call('workspace.problems', {})).problems.map(({ code }) => code)).toEqual([
    'file-too-large',
    'file-too-large',
  ]);
  expect(await failureOf(call('file.read', { file: 'big/meta/module' }))).toMatchObject(refusal(/1 MiB/));
});

test('a path over 32 deep', async () => {
  const { call } = await capped();
  await call('module.stub', { module: 'a', stub: {} });
  const addAt = (depth: number) =>
    call('story.addModule', { story: 's', as: Array(depth).fill('me'), name: 'me', intent: run('a') });
  for (let depth = 0; depth < 32; depth++) await addAt(depth);
  expect(await failureOf(addAt(32))).toMatchObject(refusal(/32 deep/));
});

test('over 256 live instances, while reuse and replacement still work', async () => {
  const { add, call } = await capped(puppet('b'));
  for (const module of ['a', 'b']) await call('module.stub', { module, stub: {} });
  await Promise.all(Array.from({ length: 256 }, (_, n) => add(`x${n}`, run('a'), `story${n % 2}`)));
  expect(await failureOf(add('more', run('a')))).toMatchObject(refusal(/256 live processes/));
  expect([
    (await add('x0', run('a'), 'story0')).outcome,
    (await add('x0', run('b'), 'story0')).outcome,
  ]).toEqual(['reused', 'replaced']);
});

test('over 10,000 unanswered intents', async () => {
  const { add, call, stillServes } = await capped();
  const waiting = Promise.allSettled(Array.from({ length: 10_000 }, () => add('x', script('a', NEVER))));
  expect(await failureOf(add('x', run('a')))).toMatchObject(refusal(/10000 unanswered/));
  await stillServes();
  await call('story.stop', { story: 's' });
  expect(new Set((await waiting).map(({ reason }) => reason.status))).toEqual(new Set(['MODULE_EXITED']));
});

test('a module that floods its log keeps 10 MiB, has the rest counted, and holds nobody up', async () => {
  const { add, call, stillServes } = await capped();
  const flood =
    "(async () => { for (let n = 0; n < 400; n++) await new Promise((done) => process.stdout.write(('x'.repeat(99) + '\\n').repeat(1000), done)) })()";
  await add('x', script('a', flood));
  await stillServes();
  const kept = Math.floor((10 * MIB) / 100);
  await expect
    .poll(async () => (await call('story.logs', { story: 's', limit: 1 })).dropped, { timeout: 45_000 })
    .toEqual([{ lane: 'x', lines: 400_000 - kept }]);
  let count = 0;
  for (let lines; lines?.length !== 0; count += lines.length)
    ({ lines } = await call('story.logs', { story: 's', after: lines?.at(-1).id ?? 0 }));
  expect(count).toBe(kept);
});

test('huge payload: 5 MB parameters that add up to twice the heap do not grow memory, and pages of them stay small', async () => {
  const { add, call } = await capped();
  await call('module.stub', { module: 'a', stub: {} });
  const value = 'x'.repeat(5_000_000);
  for (let n = 0; n < (IS_SOAK ? 200 : 60); n++) await add('x', big(value));
  expect(JSON.stringify(await call('story.timeline', { story: 's', limit: 200 })).length).toBeLessThan(
    200_000,
  );
  expect(await call('story.events', { story: 's', after: 10 })).toMatchObject({ more: true });
});

test('a client that asks for much and stops reading holds nobody up, and gets it all when it reads again', async () => {
  const { add, call, greeted, stillServes } = await capped();
  await call('module.stub', { module: 'a', story: 's', stub: {} });
  await add('x', big('x'.repeat(4 * MIB)));
  const { socket } = await greeted();
  socket.pause();
  for (let id = 0; id < 100; id++)
    socket.send(JSON.stringify({ jsonrpc: '2.0', id, method: 'story.events', params: { story: 's' } }));
  await stillServes();
  let answers = 0;
  socket.on('message', () => answers++).resume();
  await expect.poll(() => answers, { timeout: 45_000 }).toBe(100);
});

posixTest('a module that stops reading is sent only so much; then its senders are refused', async () => {
  const { add, stillServes } = await capped();
  const { pid } = (await add('x', run('a'))).result;
  process.kill(pid, 'SIGSTOP');
  const sent = Array.from({ length: 14 }, () => add('x', big('x'.repeat(4 * MIB))));
  const settled = Promise.allSettled(sent);
  expect(await failureOf(sent.at(-1)!)).toMatchObject(refusal(/not reading/));
  await stillServes();
  process.kill(pid, 'SIGCONT');
  expect((await settled)[0].status).toBe('fulfilled');
});
