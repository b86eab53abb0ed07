import { setTimeout as sleep } from 'node:timers/promises';
import type { Instance } from '../../framework/running/instance.js';
import type { Story } from '../../framework/running/story.js';
import type { Result } from '../../protocol/methods/index.js';

/** A module that takes longer to say whether it is busy, is. */
const ANSWER_MS = 250;

async function isInstanceIdle({ backlog, channel, placement }: Instance): Promise<boolean> {
  if (!channel) return false;
  if (placement.runner === 'stub') return backlog === 0;
  if (!channel.features.has('idle')) return false;
  const answer = channel.request('idle', {}).catch(() => false);
  return (await Promise.race([answer, sleep(ANSWER_MS, false, { ref: false })])) === true;
}

/** Whether nothing will happen in a story until someone acts. A module that cannot tell counts as busy. */
export async function idlenessOf(story: Story): Promise<Result<'story.idle'>> {
  const { seq } = story.log.state;
  const answers = await Promise.all(story.liveInstances.map(isInstanceIdle));
  const isAtRest = answers.every(Boolean) && story.log.state.seq === seq;
  const owesAnswer = story.liveInstances.some(({ backlog }) => backlog > 0);
  return { idle: isAtRest && !owesAnswer, stalled: isAtRest && owesAnswer };
}
