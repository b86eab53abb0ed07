import type { StorySummary } from '@protocol';

/** A word for a story in which nothing runs. */
export function storyKind({ readOnly, events }: StorySummary): 'trace' | 'stopped' | 'empty' {
  if (readOnly) return 'trace';
  if (events > 0) return 'stopped';
  return 'empty';
}
