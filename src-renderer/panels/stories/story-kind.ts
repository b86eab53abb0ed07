import type { StorySummary } from '@protocol';

/** A word for a story in which nothing runs. */
export function storyKind({ readOnly, events }: StorySummary): 'trace' | 'stopped' | 'empty' {
  return readOnly ? 'trace' : events > 0 ? 'stopped' : 'empty';
}
