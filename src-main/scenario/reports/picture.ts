import type { Call } from '../../protocol/methods/index.js';
import type { StoryDescription, TimelineRow } from '../../protocol/stories.js';

/** A picture of more rows than this is no longer a picture. */
const PICTURED_ROWS = 300;

export interface Picture {
  story: StoryDescription;
  rows: TimelineRow[];
  /** How many earlier rows are left out. */
  omitted: number;
}

export async function pictureOf(call: Call, story: string): Promise<Picture> {
  const { rows, offset } = await call('story.timeline', { story, limit: PICTURED_ROWS });
  return { story: await call('story.get', { story }), rows, omitted: offset };
}
