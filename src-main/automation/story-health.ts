// The expectations `sound` and `answered`, which are about a whole story.
import { quote } from '../common/text/words.js';
import { laneOf } from '../framework/paths.js';
import type { Delivery } from '../framework/state/launches.js';
import type { Surface } from '../protocol/schemas/stage.js';
import { blame } from './blame.js';

import { describeFault } from './faults.js';
import type { Observer } from './observer.js';
import { LINGERING_MS, settleAnswers } from './settle.js';
import { controlsOf, pagesOf } from './view-lines.js';

const hasControls = ({ view }: Pick<Surface, 'view'>): boolean =>
  controlsOf(view ?? []).length + pagesOf(view ?? []).length > 0;

export function describeUnanswered(delivery: Delivery): string {
  return `did not answer ${delivery.kind === 'tap' ? `the tap on ${quote(delivery.label)}` : `the intent ${delivery.intent.action ?? ''}`.trim()}`;
}

async function showsControls({ call, story }: Observer): Promise<boolean> {
  return (await call('story.stage', { story })).surfaces.some(hasControls);
}

/** Waits until `sound` can be judged. `isPast` ends the wait for answers, and not the `graceMs` after them. */
export async function settleForSound(
  observer: Observer,
  isPast: () => Promise<boolean>,
  graceMs = LINGERING_MS.answered,
): Promise<void> {
  await settleAnswers(observer, {
    patienceMs: Infinity,
    graceMs,
    mayNeedInput: () => showsControls(observer),
    giveUp: ({ unanswered }) => unanswered.length > 0 && isPast(),
  });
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
  return (await showsControls(observer)) ? undefined : findUnanswered(observer);
}
