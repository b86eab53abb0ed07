import { MAX_NOTE_LENGTH } from '../../protocol/limits.js';
import type { Call } from '../../protocol/methods/index.js';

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
