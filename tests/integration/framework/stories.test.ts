import { describe, expect, test } from 'vitest';
import { failureOf, isAlive, puppet, run, script, startHost, urlOf } from '../../support/harness.js';

const two = { ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) };

describe('adding', () => {
  test('a name is launched once, then reused; another module replaces it', async () => {
    const { add, events } = await startHost(two);
    const first = await add('x', { action: 'both' });
    const second = await add('x', { action: 'both' });
    expect(first).toMatchObject({ outcome: 'launched', url: urlOf('a'), path: ['x'] });
    expect(second).toMatchObject({ outcome: 'reused', result: { pid: first.result.pid, nth: 2 } });

    const third = await add('x', {
      ...script(
        'b',
        `try { process.kill(${first.result.pid}, 0); return 'overlap' } catch { return 'alone' }`,
      ),
      handler: 'b',
    });
    expect(third).toMatchObject({ outcome: 'replaced', url: urlOf('b'), result: 'alone' });
    expect(await events('intent')).toMatchObject([
      { outcome: 'launched' },
      { outcome: 'reused' },
      { outcome: 'replaced', path: ['x'], url: urlOf('b') },
    ]);
  });

  test('a running module is reused whenever it is among the candidates, first or not', async () => {
    const { add } = await startHost(two);
    await add('x', { action: 'both', handler: 'b' });
    expect(await add('x', { action: 'both' })).toMatchObject({ outcome: 'reused', url: urlOf('b') });
  });

  test('a failed resolution leaves the instance alone, and shows on the timeline', async () => {
    const { add, events } = await startHost(two);
    const { result } = await add('x', run('a'));
    expect((await failureOf(add('x', { action: 'nothing' }))).status).toBe('NO_MODULES_FOUND');
    expect((await add('x', run('a'))).result.pid).toBe(result.pid);
    expect(await events('intent')).toHaveLength(2);
    expect(await events('rejected')).toMatchObject([{ path: ['x'], error: { status: 'NO_MODULES_FOUND' } }]);
  });

  test('a name is scoped by its parent and its story, and a slash in it is only a letter', async () => {
    const { add, instances } = await startHost(two);
    const child = script('a', "return (await module.addModule('map', { action: 'b.run' })).result.pid");
    const pids = [
      (await add('p', child)).result,
      (await add('q', child)).result,
      (await add('p/map', run('b'))).result.pid,
      (await add('p', child, 'other')).result,
    ];
    expect(new Set(pids).size).toBe(4);
    expect((await instances()).map(({ path }) => path)).toEqual([
      ['p'],
      ['p', 'map'],
      ['q'],
      ['q', 'map'],
      ['p/map'],
    ]);
  });

  test("a child's intent names the one that caused it", async () => {
    const { add, events } = await startHost(two);
    await add('p', script('a', "await module.addModule('c', { action: 'b.run' })"));
    const [parent, child] = await events('intent');
    expect(child).toMatchObject({ from: ['p'], cause: parent.seq });
  });

  test('delivery does not wait for the previous result', async () => {
    const { add } = await startHost(two);
    const first = add('x', script('a', 'return new Promise((resolve) => (memory.release = resolve))'));
    await add('x', script('a', "memory.release('released')"));
    expect((await first).result).toBe('released');
  });

  test('a crashed instance is launched afresh', async () => {
    const { add, instance } = await startHost(two);
    const { result } = await add('x', run('a'));
    process.kill(result.pid, 'SIGKILL');
    await expect.poll(async () => (await instance('x'))?.state).toBe('failed');
    expect(await add('x', run('a'))).toMatchObject({ outcome: 'launched', result: { nth: 1 } });
  });

  test('replacing a module that is still starting settles its senders, and leaves one process', async () => {
    const { add, instance } = await startHost(two);
    const first = failureOf(add('x', run('a')));
    const second = failureOf(add('x', run('b')));
    const last = await add('x', run('a'));
    expect([(await first).status, (await second).status]).toEqual(['MODULE_EXITED', 'MODULE_EXITED']);
    expect((await instance('x'))!.lives.flatMap(({ pid }) => pid ?? []).filter(isAlive)).toEqual([
      last.result.pid,
    ]);
  });

  test('an answer given just before exiting still arrives', async () => {
    const { add, instance } = await startHost(two);
    expect(
      (await add('x', script('a', "setTimeout(() => process.exit(0)); return 'last words'"))).result,
    ).toBe('last words');
    await expect.poll(async () => (await instance('x'))?.state).toBe('stopped');
  });
});

describe('after a restart', () => {
  test('stories come back stopped, with their timelines and logs, and run nothing until resumed', async () => {
    const first = await startHost(two);
    await first.add('x', script('a', "console.log('hello'); return 1"));
    await first.add('x', run('a'));
    await expect.poll(() => first.logs()).toEqual(['hello']);
    const before = await first.client.events('s');
    await first.host.close();

    const second = await startHost(first.root);
    expect((await second.client.events('s')).slice(0, before.length)).toEqual(before);
    expect(await second.logs()).toEqual(['hello']);
    expect((await second.call('story.list', {})).stories).toMatchObject([
      { id: 's', state: 'stopped', live: 0 },
    ]);
    await second.call('story.resume', { story: 's' });
    expect(await second.add('x', run('a'))).toMatchObject({ outcome: 'reused', result: { nth: 2 } });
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

test('a refusal names the module whose filters a misspelt key has hidden', async () => {
  const { add } = await startHost({
    'sky/meta/sky.cmx': { facets: { 'fuchsia.module': { '@version': 2, intent_filter: [] } } },
  });
  expect((await failureOf(add('x', { action: 'com.example.sky' }))).message).toContain(
    'sky declares no action at all',
  );
});
