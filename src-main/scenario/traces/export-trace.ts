import { MAX_NOTE_LENGTH } from '../../protocol/limits.js';
import type { Call } from '../../protocol/methods/index.js';
import type { StoryView, TimelineRow } from '../../protocol/stories.js';

/** A picture of more rows than this is no longer a picture. */
const PICTURED_ROWS = 300;

export interface Picture {
  story: StoryView;
  rows: TimelineRow[];
  /** How many earlier rows are left out. */
  omitted: number;
}

export async function pictureOf(call: Call, story: string): Promise<Picture> {
  const { rows, offset } = await call('story.timeline', { story, limit: PICTURED_ROWS });
  return { story: await call('story.get', { story }), rows, omitted: offset };
}

/** A story's trace, in pieces. */
export async function* traceOf(call: Call, story: string): AsyncGenerator<string> {
  for (let cursor: number[] | null | undefined; cursor !== null;) {
    const page = await call('trace.export', { story, cursor });
    yield page.text;
    cursor = page.cursor;
  }
}

/** Puts a failure in the story's logs, so that its trace tells what went wrong. The story may be gone. */
export async function noteFailure(call: Call, story: string, text: string): Promise<void> {
  await call('story.note', { story, text: text.slice(0, MAX_NOTE_LENGTH) }).catch(() => undefined);
}
