// Hands a story to the recorder, within the limits of a recording.
import { limitExceeded } from '../../protocol/errors.js';
import type { RecordOptions } from '../../scenario/recorder/record.js';
import type { StoryJournal } from '../../store/story-journal.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Job } from '../jobs/run-job.js';
import { storedPages } from '../jobs/stored-pages.js';
import type { RecordedPasswords } from '../secrets/keep-passwords.js';
import type { Services } from '../services.js';

/** A longer story would not fit in a scenario file. */
export const MOST_RECORDED_EVENTS = 20_000;
const MOST_RECORDED_BYTES = 32 * 1024 * 1024;

export function recordOptionsOf(
  { root, index, catalog }: Workspace,
  { options }: RecordedPasswords,
): RecordOptions {
  const moduleNames = new Map(index.modules.map(({ url }) => [url, index.nameOf(url)]));
  return { workspace: root, moduleNames, waivers: catalog.waivers, ...options };
}

/** Waits until a story's pages have said what they show after the last thing that a person did. */
export async function untilPagesAreRead(
  { framework, drawn, pageEvents }: Services,
  story: string,
): Promise<void> {
  await (drawn.isDrawn(story) ? drawn.rest(story, false) : pageEvents.untilRead(framework.get(story)));
}

/** How many of a story's first events are within the limits. */
function countWithinLimits(journal: StoryJournal, total: number): number {
  let most = Math.min(total, MOST_RECORDED_EVENTS);
  while (journal.bytesUpTo(most) > MOST_RECORDED_BYTES) most = Math.floor(most * 0.75);
  return most;
}

/** All of a story or, where only the part up to the event `to` is wanted, enough to hold what that part led to. */
export function storyToRecord(
  { framework, store }: Services,
  story: string,
  to = Infinity,
): Pick<Job<'scenario'>, 'stories' | 'remedy'> {
  const { journal } = store.story(framework.get(story).id);
  const total = framework.get(story).log.state.seq;
  const last = countWithinLimits(journal, total);
  const latestEnd = Math.floor(last / 2);
  const isPartPossible = last < total && latestEnd > 0;
  const remedy = `Save an early part of the story${isPartPossible ? `, up to event ${latestEnd}` : ''}, or export its trace.`;
  const refusal = limitExceeded(`Recording is limited to 20,000 events and 32 MiB. ${remedy}`);
  if (last < total && to > latestEnd) throw refusal;
  return { stories: [storedPages(journal, last, { bytes: MOST_RECORDED_BYTES, refusal })], remedy };
}
