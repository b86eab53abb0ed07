import type { Call } from '../protocol/methods/index.js';
import type { Surface } from '../protocol/schemas/stage.js';
import type { StoryDescription, TimelineRow } from '../protocol/schemas/stories.js';

/** A picture of more rows than this is no longer a picture. */
const PICTURED_ROWS = 300;

export interface Picture {
  story: StoryDescription;
  rows: TimelineRow[];
  /** How many earlier rows are left out. */
  omitted: number;
}

/** The Stage at one moment, with the story's instances as they were then. */
export interface StagePicture {
  story: StoryDescription;
  surfaces: Surface[];
}

export interface RunPicture extends Picture {
  /** By the index of the step at whose end it was. */
  stages: Map<number, StagePicture>;
}

export async function pictureOf(call: Call, story: string): Promise<Picture> {
  const { rows, offset } = await call('story.timeline', { story, limit: PICTURED_ROWS });
  return { story: await call('story.get', { story }), rows, omitted: offset };
}
