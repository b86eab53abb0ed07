import { setImmediate } from 'node:timers/promises';

/** Work that can be paused wherever it yields, such as after each file. */
export type Incremental<Result = void> = Generator<void, Result>;

/** A few milliseconds of reading. */
const STEPS_PER_TURN = 100;
/** Enough for some 250 modules, so that most workspaces are read before anything else happens. */
const STEPS_AT_FIRST = 1000;

export function runSync<Result>(steps: Incremental<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** Starts synchronously, and then yields to the event loop regularly. Stops when `isWanted` returns false. */
export async function runInBackground(steps: Incremental, isWanted: () => boolean): Promise<void> {
  for (let left = STEPS_AT_FIRST; isWanted() && !steps.next().done; left--) {
    if (left > 0) continue;
    left = STEPS_PER_TURN;
    await setImmediate();
  }
}
