import type { StoryEvent } from '@protocol';
import { useBus } from './bus-store';

/** Fetches one event with its payloads whole. The inspector is first given large ones as previews. */
export function useWholeEvents(): (story: string, seq: number) => Promise<StoryEvent | undefined> {
  const bus = useBus();
  return async (story, seq) =>
    (await bus.call('story.events', { story, after: seq - 1, limit: 1 })).events[0];
}
