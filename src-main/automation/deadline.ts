// How long a step waits. To tell a wrong answer from a late one, it asks the modules whether they have work in hand.
import type { Mark, Observer } from './observer.js';
import { retry } from './retry.js';

/** Covers work that a process does not count, such as hashing on Node's thread pool. */
const QUIET_MS = 1000;

async function isIdle({ call, story }: Observer): Promise<boolean> {
  return (await call('story.idle', { story })).idle;
}

/** Waits until the modules are idle, or as long as one with a ticking clock may be waited for. */
export async function untilIdle(observer: Observer, longestMs: number): Promise<void> {
  const end = performance.now() + longestMs;
  await retry(
    async () => ((await isIdle(observer)) ? null : true),
    () => performance.now() > end,
  );
}

/** Gives a question to ask again and again: has the story been idle and unchanged for a while? */
function settlingOf(observer: Observer): () => Promise<boolean> {
  let quiet: (Mark & { since: number }) | undefined;
  return async () => {
    const idle = await isIdle(observer);
    const mark = await observer.mark();
    const now = performance.now();
    if (!idle) quiet = undefined;
    else if (quiet?.seq !== mark.seq || quiet.log !== mark.log) quiet = { ...mark, since: now };
    return quiet !== undefined && now - quiet.since >= QUIET_MS;
  };
}

export interface Deadline {
  isPast(): Promise<boolean>;
  /** The time is up, or the story has settled and no waiting will change it. */
  giveUp(): Promise<boolean>;
}

interface Terms {
  allowedMs: number;
  /** It is waited out even if the story settles, since something outside may yet act on that. */
  inFull: boolean;
  /** A person may have the story in a debugger, where no time passes. */
  attended: boolean;
  isAbandoned(): boolean;
}

export function deadlineFor(
  observer: Observer,
  { allowedMs, inFull, attended, isAbandoned }: Terms,
): Deadline {
  const hasSettled = settlingOf(observer);
  let end = performance.now() + allowedMs;
  const isPast = async (): Promise<boolean> => {
    if (attended && (await observer.isBeingDebugged())) end = performance.now() + allowedMs;
    return isAbandoned() || performance.now() > end;
  };
  return { isPast, giveUp: async () => (await isPast()) || (!inFull && (await hasSettled())) };
}
