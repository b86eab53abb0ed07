import type { StorySummary } from '@protocol';

/** The story in which agents run has a name that is only an id. */
export const storyTitle = ({ id, ofAgents }: StorySummary): string => (ofAgents ? 'Agents' : id);

/** A word for a story in which nothing runs. */
export function storyKind({ readOnly, events }: StorySummary): 'trace' | 'stopped' | 'empty' {
  if (readOnly) return 'trace';
  if (events > 0) return 'stopped';
  return 'empty';
}
