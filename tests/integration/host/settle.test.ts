import { expect, test } from 'vitest';
import { startHost } from '../../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

const DESK = desk({
  open: '',
  later: "setTimeout(() => show('Done'), 200)",
  tick: 'setInterval(() => {}, 1000)',
  ask: "await show({ type: 'button', id: 'open', label: 'Go' }); await new Promise(() => {})",
  chatter: "setInterval(() => console.log('still here'), 5).unref()",
});

async function storyAfter(action: string) {
  const { call } = await startHost(DESK);
  const added = call('story.addModule', { story: 's', name: 'x', intent: { action } });
  // The handler of "ask" never answers.
  if (action === 'ask') added.catch(() => undefined);
  else await added;
  return { call, settle: (budget = {}) => call('story.settle', { story: 's', ...budget }) };
}

test('a story is idle only after the work that its module began', async () => {
  const { call, settle } = await storyAfter('later');
  expect(await settle({ timeoutMs: 60_000 })).toEqual({ state: 'idle', activities: [] });
  expect((await call('story.stage', { story: 's' })).surfaces[0].view).toEqual([
    { type: 'text', text: 'Done' },
  ]);
});

test('a story that stays busy says which instance is, and why', async () => {
  const { call, settle } = await storyAfter('tick');
  const activities = [{ lane: 'x', reason: 'has work in hand, such as a timer or an open request' }];
  await expect.poll(() => settle({ timeoutMs: 50 })).toEqual({ state: 'busy', activities });
  expect(await call('story.idle', { story: 's' })).toEqual({ idle: false, stalled: false });
  await call('story.stop', { story: 's' });
  expect((await settle()).state).toBe('idle');
});

test('a handler at rest that has not answered is waiting for input', async () => {
  const { call, settle } = await storyAfter('ask');
  await expect
    .poll(async () => (await call('story.stage', { story: 's' })).surfaces[0]?.view)
    .toHaveLength(1);
  expect(await settle({ timeoutMs: 60_000 })).toEqual({ state: 'waiting-for-input', activities: [] });
  await expect.poll(() => call('story.idle', { story: 's' })).toEqual({ idle: false, stalled: true });
});

test('a module that goes on printing is never quiet, though it reports no work', async () => {
  const { settle } = await storyAfter('chatter');
  expect((await settle({ quietMs: 30_000, timeoutMs: 100 })).state).toBe('busy');
});

test('a step whose time ran out says what was still busy, and one that settled says nothing', async () => {
  const missing = { expect: { text: 'Never' } };
  const busy = [send('open'), { ...send('tick'), ...missing, timeoutMs: 1000 }];
  const root = suiteWith(DESK, scenarios({ a: busy, b: [{ ...send('open'), ...missing }] }));
  const { call, play } = await consoleFor(root);
  expect((await play()).steps[1]).toMatchObject({
    state: 'failed',
    note: expect.stringMatching(/^The time ran out before the story settled: x /),
  });
  const file = 'b.scenario.yaml';
  await call('scenario.run', { file });
  await expect
    .poll(async () => (await call('scenario.get', { file })).steps)
    .toMatchObject([{ state: 'failed', note: '' }]);
});

test('a module is not idle while it has yet to go on from a message that came with the question', async () => {
  const { host, call } = await startHost(desk({ open: '', soon: 'await null; setInterval(() => {}, 1000)' }));
  await call('story.addModule', { story: 's', name: 'x', intent: { action: 'open' } });
  const { channel } = host.services.framework.get('s').occupant(['x']);
  // What is sent in one tick arrives in one frame, as it does when the module is slow to read.
  const ask = () => [channel.request('idle', {}), channel.request('idle', {})];
  await expect.poll(() => Promise.all(ask())).toEqual([true, true]);
  const tapped = channel.request('handleTap', { id: 'soon' });
  expect(await Promise.all([tapped, ...ask()])).toEqual([null, false, false]);
});
