// The expectations `sound` and `answered`, which are about a whole story.
import { quote } from '../common/text/words.js';
import { laneOf } from '../framework/paths.js';
import type { Delivery } from '../framework/state/launches.js';
import type { Surface } from '../protocol/schemas/stage.js';
import { blame } from './blame.js';
import { untilIdle } from './deadline.js';
import { describeFault } from './faults.js';
import type { Observer } from './observer.js';
import { retry } from './retry.js';
import { controlsOf, pagesOf } from './view-lines.js';

/** How long a module that says it is busy gets: after its answer, and while it offers a person something to do. */
export const LINGERING_MS = { answered: 1500, offering: 3000 };
/** Covers work that a process does not count, such as hashing on Node's thread pool. */
const STALLED_MS = 300;

const offersSomething = ({ view }: Pick<Surface, 'view'>): boolean =>
  controlsOf(view ?? []).length + pagesOf(view ?? []).length > 0;

export function describeUnanswered(delivery: Delivery): string {
  return `did not answer ${delivery.kind === 'tap' ? `the tap on ${quote(delivery.label)}` : `the intent ${delivery.intent.action ?? ''}`.trim()}`;
}

async function isOffering({ call, story }: Observer): Promise<boolean> {
  return (await call('story.stage', { story })).surfaces.some(offersSomething);
}

/** Waits until all is answered and the modules are idle, or they seem to wait for a person. */
export async function untilSettled(
  observer: Observer,
  isPast: () => Promise<boolean>,
  lingerMs = LINGERING_MS.answered,
): Promise<void> {
  const { call, story } = observer;
  const began = performance.now();

  let working = began;
  let starting = began;
  await retry(async () => {
    const now = performance.now();
    const history = await observer.history();
    if (history.unanswered.length === 0) return null;
    if (!(await call('story.idle', { story })).stalled) working = now;
    if (history.isStarting) starting = now;
    const hasPaused = now - working > STALLED_MS || now - starting > LINGERING_MS.offering;
    return hasPaused && (await isOffering(observer)) ? null : true;
  }, isPast);
  if ((await observer.history()).unanswered.length === 0) await untilIdle(observer, lingerMs);
}

type Unsoundness = { message: string; seq: number };

export async function findUnanswered(observer: Observer): Promise<Unsoundness | undefined> {
  const [delivery] = (await observer.history()).unanswered;
  return (
    delivery && { message: `${laneOf(delivery.path)} ${describeUnanswered(delivery)}.`, seq: delivery.seq }
  );
}

export async function findUnsoundness(observer: Observer): Promise<Unsoundness | undefined> {
  const { waivers } = await observer.call('module.waivers', {});
  const { fault } = blame((await observer.history()).faults, waivers);
  if (fault) return { message: describeFault(fault), seq: fault.seq };
  return (await isOffering(observer)) ? undefined : findUnanswered(observer);
}
