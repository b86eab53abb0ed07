import { setImmediate } from 'node:timers/promises';
import { countBackgroundTimers } from './background-timers.js';

/** The standard streams, which a process holds open whether or not it has work. */
const MOST_STREAMS = 3;
/** Servers and watchers of files, which wait for something from outside. */
const LISTENERS = ['TCPServerWrap', 'FSEventWrap', 'StatWatcher'];

/** Whether only a message can wake this process: it has no timer, request, child or socket but the bus's. */
function isIdle(ignoreBackground: boolean): boolean {
  const held = process.getActiveResourcesInfo();
  const count = (...kinds: string[]): number => held.filter((kind) => kinds.includes(kind)).length;
  const streams = count('PipeWrap', 'TTYWrap');
  const sockets = count('TCPSocketWrap');
  const background = ignoreBackground ? count(...LISTENERS) + countBackgroundTimers() : 0;
  return streams <= MOST_STREAMS && sockets <= 1 && streams + sockets + background === held.length;
}

/** Shared, since one question would count another's wait as work. */
let nextTurn: Promise<void> | undefined;

/** Answers in the next turn: a message that arrived with the question may have left promises that have yet to run. */
export async function whetherIdle(isWaiting: () => boolean, ignoreBackground = false): Promise<boolean> {
  nextTurn ??= setImmediate();
  await nextTurn;
  nextTurn = undefined;
  return !isWaiting() && isIdle(ignoreBackground);
}
