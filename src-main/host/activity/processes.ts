import { laneOf } from '../../framework/paths.js';
import type { Instance } from '../../framework/running/instance.js';
import type { Story } from '../../framework/running/story.js';
import type { Activity } from '../../protocol/schemas/stories.js';
import { delay } from '../../timing/clock.js';
import type { Services } from '../services.js';
import type { Ignored } from './ignored.js';

/** A module that takes longer than this to say whether it is idle counts as busy. */
const ANSWER_MS = 250;

async function whyBusy(
  { backlog, channel, placement }: Instance,
  ignoreBackground?: boolean,
): Promise<string | undefined> {
  if (!channel) return 'is starting';
  if (placement.runner === 'stub') return backlog > 0 ? 'is a stub that is waiting out its delay' : undefined;
  if (!channel.features.has('idle')) return 'cannot say whether it is idle';
  const answer = channel.request('idle', { ignoreBackground }).catch(() => false);
  const isIdle = await Promise.race([answer, delay(ANSWER_MS, { ref: false })]);
  if (isIdle === undefined) return 'is not responding';
  return isIdle === true ? undefined : 'has work in hand, such as a timer or an open request';
}

/** Asks each of a story's modules and agents whether it is idle. */
export async function processActivity(
  story: Story,
  { ignoreBackground }: Ignored,
  { framework }: Services,
): Promise<Activity[]> {
  const liveInstances = framework.withAgents(story).flatMap((one) => one.liveInstances);
  const reasons = await Promise.all(liveInstances.map((instance) => whyBusy(instance, ignoreBackground)));
  return liveInstances.flatMap(({ placement }, index) => {
    const reason = reasons[index];
    return reason ? [{ lane: laneOf(placement.path), reason }] : [];
  });
}
