import { expect, test } from 'vitest';
import { blame } from '../../../src-main/automation/blame.js';
import { Observer } from '../../../src-main/automation/observer.js';
import { failureOf, puppet, run, script, startHost, urlOf } from '../../support/harness.js';

const NEVER = 'await new Promise(() => {})';

async function observed() {
  const host = await startHost({ ...puppet('a'), ...puppet('b') });
  const observer = new Observer(host.call, 's');
  return { ...host, history: () => observer.history() };
}

test('a parent that waits for its child is not the one that owes an answer', async () => {
  const { add, call, history } = await observed();
  const adding = failureOf(
    add('x', script('a', `await module.addModule('y', ${JSON.stringify(script('b', NEVER))})`)),
  );
  await expect.poll(async () => (await history()).stateOf('x/y')).toBe('running');
  const waiting = await history();
  expect(waiting.unanswered.map(({ path }) => path)).toEqual([['x', 'y']]);
  expect([waiting.liveInstances, waiting.urlOf('x/y')]).toEqual([2, urlOf('b')]);

  await call('story.stop', { story: 's' });
  await adding;
  const stopped = await history();
  expect([stopped.unanswered, stopped.liveInstances]).toEqual([[], 0]);
});

test('each fault is listed once, and the first with no excuse and no waiver is blamed', async () => {
  const { add, call, history } = await observed();
  await add('x', run('a'));
  await failureOf(add('y', { action: 'nothing' }));
  await call('story.crashModule', { story: 's', path: ['x'] });
  await failureOf(add('x', script('a', "throw new Error('Closed today')")));
  await failureOf(add('y', script('b', 'process.exit(3)')));

  const [{ faults }] = await Promise.all([history(), history()]);
  expect(faults.map(({ kind, lane, excuse }) => [kind, lane, excuse])).toEqual([
    ['contract', '', 'console'],
    ['crash', 'x', 'console'],
    ['throw', 'x', undefined],
    ['crash', 'y', undefined],
    ['throw', 'y', 'interrupted'],
  ]);
  expect(blame(faults, {})).toMatchObject({ fault: { kind: 'throw', url: urlOf('a') }, waived: 0 });
  expect(blame(faults, { [urlOf('a')]: ['Closed'] })).toMatchObject({
    fault: { kind: 'crash', url: urlOf('b') },
    waived: 1,
  });
});

test.each([1, 5])(
  'a story that is made anew under its name, with %i intents, is read anew',
  async (count) => {
    const { add, call, client, history } = await observed();
    for (let round = 0; round < 3; round++) await add('old', run('a'));
    await history();
    await call('story.delete', { story: 's' });
    for (let round = 0; round < count; round++) await add('new', run('b'));
    expect((await history()).events).toEqual(await client.events('s'));
  },
);
