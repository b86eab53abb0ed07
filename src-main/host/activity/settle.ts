import type { Story } from '../../framework/running/story.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import type { Activity } from '../../protocol/schemas/stories.js';
import { awakeTime, delay } from '../../timing/clock.js';
import type { Services } from '../services.js';
import type { Ignored } from './ignored.js';
import { pageActivity } from './pages.js';
import { processActivity } from './processes.js';

/** Lists the work of one kind that may yet change a story. */
type ActivitySource = (story: Story, ignored: Ignored, services: Services) => Promise<Activity[]>;

const SOURCES: ActivitySource[] = [processActivity, pageActivity];

/** No event says that a process has become idle, so the sources are asked again and again. */
const LONGEST_PAUSE_MS = { busy: 20, atRest: 100 };

/** A caller may have stopped listening, so waiting must not keep a closed host's process alive. */
const wait = (ms: number): Promise<void> => delay(ms, { ref: false });

/** Waits until no source has work, and the story has had no event or log line for a while. */
export async function waitUntilSettled(
  story: Story,
  services: Services,
  { quietMs = 0, stalledMs = 300, timeoutMs = 10_000, ...ignored }: Omit<Params<'story.settle'>, 'story'>,
): Promise<Result<'story.settle'>> {
  const { logs } = services.store.story(story.id);
  const countChanges = (): number => story.log.state.seq + logs.last;
  const end = awakeTime() + timeoutMs;
  let rest: { since: number; changes: number } | undefined;
  for (let pause = 2; ; pause = Math.min(LONGEST_PAUSE_MS.busy, pause * 2)) {
    const changes = rest?.changes ?? countChanges();
    const activities = (await Promise.all(SOURCES.map((source) => source(story, ignored, services)))).flat();
    const now = awakeTime();
    if (activities.length > 0 || countChanges() !== changes) {
      if (now >= end) return { state: 'busy', activities };
      rest = undefined;
      await wait(pause);
      continue;
    }
    rest ??= { since: now, changes };
    const owesAnswer = story.log.state.unsettled.size > 0 && !story.readOnly;
    const leftMs = rest.since + (owesAnswer ? stalledMs : quietMs) - now;
    if (leftMs <= 0) return { state: owesAnswer ? 'waiting-for-input' : 'idle', activities };
    await wait(Math.min(leftMs, LONGEST_PAUSE_MS.atRest));
  }
}
