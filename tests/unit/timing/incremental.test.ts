import { expect, test } from 'vitest';
import {
  runInBackground,
  runSync,
  TimeSlices,
  whileWanted,
  type Incremental,
} from '../../../src-main/timing/incremental.js';

/** Gives a function that says whether the event loop has had a turn. */
function watchForTurn() {
  let hadTurn = false;
  setImmediate(() => {
    hadTurn = true;
  });
  return () => hadTurn;
}

function* countUntil(isDone: (count: number) => boolean): Incremental<number> {
  let count = 0;
  while (!isDone(++count)) yield;
  return count;
}

test('work in the background lets the event loop run, and gives its result', async () => {
  expect(await runInBackground(countUntil(watchForTurn()))).toBeGreaterThan(1);
});

test('an async loop lets the event loop run', async () => {
  const hadTurn = watchForTurn();
  const slices = new TimeSlices();
  const giveUpAt = performance.now() + 10_000;
  while (!hadTurn() && performance.now() < giveUpAt) await slices.yieldIfDue();
  expect(hadTurn()).toBe(true);
});

test('the first steps run in one go, however long they take', async () => {
  const hadTurn = watchForTurn();
  function* slow(): Incremental<boolean> {
    for (const slices = new TimeSlices(); !slices.isDue;) continue;
    yield;
    return hadTurn();
  }
  expect(await runInBackground(slow(), 1)).toBe(false);
  expect(await runInBackground(slow())).toBe(true);
});

test('an error in the work rejects', async () => {
  await expect(runInBackground(countUntil(() => expect.unreachable('broken')))).rejects.toThrow('broken');
});

test('work that is no longer wanted ends', () => {
  let done = 0;
  function* endless(): Incremental {
    for (;;) {
      done++;
      yield;
    }
  }
  runSync(whileWanted(endless(), () => done < 3));
  expect(done).toBe(3);
});
