import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CallScheduler } from '../../../src-main/bus/call-scheduler.js';

let now = 0;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  vi.spyOn(performance, 'now').mockImplementation(() => now);
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

/** Three calls, each of which takes longer than a slice. */
function scheduled(client) {
  const started = [];
  const scheduler = new CallScheduler({
    behind: () => client.behind,
    congested: () => client.congested,
    setPaused: (paused) => {
      client.paused = paused;
    },
  });
  for (const name of ['a', 'b', 'c'])
    scheduler.run(() => {
      started.push(name);
      now += 30;
    });
  return started;
}

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await new Promise((resolve) => setImmediate(resolve));
}

test('a client that reads its answers has a slice in every turn', async () => {
  const client = { behind: false, congested: false };
  const started = scheduled(client);
  expect(started).toEqual(['a']);
  await turns(2);
  expect(started).toEqual(['a', 'b', 'c']);
  expect(client).toMatchObject({ paused: false });
});

test('a client that is behind leaves many turns to the others, and is still served', async () => {
  const started = scheduled({ behind: true, congested: false });
  await turns(10);
  expect(started).toEqual(['a']);
  vi.runOnlyPendingTimers();
  await turns(10);
  expect(started).toEqual(['a', 'b']);
});

test('a congested client is served nothing until it has read', async () => {
  const client = { behind: true, congested: true };
  const started = scheduled(client);
  await turns(1);
  vi.runOnlyPendingTimers();
  await turns(1);
  expect(started).toEqual([]);
  Object.assign(client, { behind: false, congested: false });
  vi.runOnlyPendingTimers();
  await turns(2);
  expect(started).toEqual(['a', 'b', 'c']);
});

test('quick calls add up, so a flood of them gives way too', async () => {
  const scheduler = new CallScheduler(undefined);
  for (let flood = 0; flood < 2; flood++) {
    const began = now;
    for (let call = 0; call < 100; call++)
      scheduler.run(() => {
        now += 0.25;
      });
    expect(now - began).toBe(10);
    await turns(4);
    expect(now - began).toBe(25);
  }
});
