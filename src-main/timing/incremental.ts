import { setImmediate } from 'node:timers/promises';

/** Work that can be paused wherever it yields, such as after each file. A yield is cheap, so yield often. */
export type Incremental<Result = void> = Generator<void, Result>;

/** How long work runs before the event loop gets a turn. A call that needs several turns is still answered quickly. */
const SLICE_MS = 5;

/** Paces a long loop in async code: call `await slices.yieldIfDue()` in each round. */
export class TimeSlices {
  private end = performance.now() + SLICE_MS;

  get isDue(): boolean {
    return performance.now() >= this.end;
  }

  async yieldIfDue(): Promise<void> {
    if (!this.isDue) return;
    await setImmediate();
    this.end = performance.now() + SLICE_MS;
  }
}

/** Runs the work in one go. */
export function runSync<Result>(steps: Incremental<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/**
 * Starts synchronously, and yields to the event loop after each slice of time.
 * The first `stepsAtOnce` steps run in one go, however long they take.
 */
export async function runInBackground<Result>(steps: Incremental<Result>, stepsAtOnce = 0): Promise<Result> {
  const slices = new TimeSlices();
  for (let count = 1; ; count++) {
    const { done, value } = steps.next();
    if (done) return value;
    if (count > stepsAtOnce && slices.isDue) await slices.yieldIfDue();
  }
}

/** Ends the work early, with no result, once `isWanted` returns false. */
export function* whileWanted(steps: Incremental, isWanted: () => boolean): Incremental {
  while (isWanted() && !steps.next().done) yield;
}
