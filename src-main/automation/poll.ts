import { delay } from '../timing/clock.js';

const LONGEST_PAUSE_MS = 100;

/** Reads again and again, soon at first, until the reading `isDone` or `giveUp` says to stop. Returns the last reading. */
export async function poll<T>(
  read: () => T | Promise<T>,
  isDone: (reading: T) => boolean,
  giveUp: () => boolean | Promise<boolean>,
): Promise<T> {
  for (let pause = 2; ; pause = Math.min(LONGEST_PAUSE_MS, pause * 2)) {
    const reading = await read();
    if (isDone(reading) || (await giveUp())) return reading;
    await delay(pause);
  }
}
