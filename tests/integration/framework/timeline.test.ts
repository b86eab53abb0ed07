import { describe, expect, test } from 'vitest';
import { failureOf, puppet, run, script, startHost, STRING } from '../../support/harness.js';

const two = { ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) };

describe('the timeline', () => {
  test('pages, filters and finds the row of an event', async () => {
    const { add, call, events } = await startHost(two);
    for (let turn = 0; turn < 5; turn++) await add('x', script('a', `return 'turn-${turn}'`));
    await failureOf(add('y', script('b', "throw new Error('oh no')")));
    const labels = async (params: object) =>
      (await call('story.timeline', { story: 's', ...params })).rows.map(({ label }) => label);

    expect(await labels({ offset: 1, limit: 2 })).toEqual(['reused ×2', 'reused ×3']);
    expect(await labels({ limit: 2 })).toEqual(['reused ×5', 'launched']);
    expect(await labels({ around: (await events('intent'))[2].seq, limit: 1 })).toEqual(['reused ×3']);
    expect(await labels({ filter: { text: 'TURN-3' } })).toEqual(['reused ×4']);
    expect(await labels({ filter: { lane: 'x', outcome: 'launched' } })).toEqual(['launched']);
    expect((await call('story.timeline', { story: 's', filter: { outcome: 'failed' } })).rows).toMatchObject([
      { lane: 'y', error: { status: 'HANDLER_REJECTED' } },
    ]);
  });

  test('a filter finds whatever a row shows', async () => {
    const { add, call } = await startHost(puppet('a', { 'com.example.go': { to: STRING, by: STRING } }));
    const go = (values: object) => ({
      action: 'com.example.go',
      parameters: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
    });
    await add('x', go({ to: 'Casa Limón', by: 'walking' }));
    await failureOf(add('x', go({ to: 'Home' })));
    await failureOf(add('x', script('a', `throw new Error('No ' + '"C:\\\\new"\\n  ' + '\\x1b[0m')`)));
    await add('x', script('a', `return 'said "' + 'hello"'`));
    const labels = async (filter: object) =>
      (await call('story.timeline', { story: 's', filter })).rows.map(({ label }) => label);

    for (const text of ['Casa Limón, walking', 'limo\u0301n', 'launched go a · Casa'])
      expect(await labels({ text })).toEqual(['launched']);
    expect(await labels({ text: 'needs "by"' })).toEqual(['refused']);
    expect(await labels({ outcome: 'refused' })).toEqual(['refused']);
    expect(await labels({ text: 'threw: No "C:\\new" ␛[0m' })).toEqual(['reused ×2']);
    expect(await labels({ text: 'said "hello"' })).toEqual(['reused ×3']);
  });

  test('a row leaves a filter when it no longer shows the text', async () => {
    const { add, call } = await startHost(two);
    const found = async () =>
      (await call('story.timeline', { story: 's', filter: { text: 'waiting…' } })).total;
    const waiting = add('x', script('a', 'await new Promise((resolve) => (memory.end = resolve))'));
    expect([await found(), await found()]).toEqual([1, 1]);
    await add('x', script('a', 'memory.end()'));
    await waiting;
    expect(await found()).toBe(0);
  });

  test('a row joins a filter when its result makes it match', async () => {
    const { add, call } = await startHost(two);
    const failed = async () =>
      (await call('story.timeline', { story: 's', filter: { outcome: 'failed' } })).total;
    const waiting = failureOf(
      add('x', script('a', 'await new Promise((_, reject) => (memory.fail = reject))')),
    );
    expect(await failed()).toBe(0);
    await add('x', script('a', "memory.fail(new Error('late'))"));
    await waiting;
    expect(await failed()).toBe(1);
  });

  test('the inspector says what changed since the previous intent to that name', async () => {
    const { add, call, events } = await startHost(puppet('a', { go: { to: 'place' } }));
    for (const lat of [1, 2])
      await add('x', { action: 'go', parameters: { to: { type: 'place', value: { lat, lng: 5 } } } });
    const { changes } = await call('story.inspect', { story: 's', seq: (await events('intent'))[1].seq });
    expect(changes).toEqual([{ where: 'to.lat', before: 1, after: 2 }]);
  });
});

test('the row before a restart looks back on a running instance', async () => {
  const { add, call, events } = await startHost(puppet('sky'));
  await add('sky', run('sky'));
  await call('story.restartModule', { story: 's', path: ['sky'] });
  const [{ seq }] = await events('intent');
  const { until } = await call('story.inspect', { story: 's', seq });
  expect((await call('story.get', { story: 's', at: until })).instances).toMatchObject([
    { state: 'running' },
  ]);
});
