import { startOf } from '../common/text/words.js';
import { MAX_NOTE_LENGTH } from '../protocol/limits.js';
import type { Call } from '../protocol/methods/index.js';
import type { RunReport } from '../protocol/schemas/scenarios.js';
import { failureOfRun, failureOfText } from './trace-failure.js';

/** A story's trace, in pieces. */
export async function* traceOf(call: Call, story: string): AsyncGenerator<string> {
  for (let cursor: number[] | null | undefined; cursor !== null;) {
    const page = await call('trace.export', { story, cursor });
    yield page.text;
    cursor = page.cursor;
  }
}

/**
 * Puts a failure in the story's logs, and has its trace open on it: on the failed step of a `run`, or
 * else on the latest event, under the first line of `text`. The story may be gone.
 */
export async function noteFailure(call: Call, story: string, text: string, run?: RunReport): Promise<void> {
  const failure = (run && failureOfRun(run)) ?? failureOfText(text);
  await call('story.note', { story, text: startOf(compacted(text), MAX_NOTE_LENGTH), failure }).catch(
    () => undefined,
  );
}

/** Puts each value of a failure on one line, so that it does not push the modules' own lines out of sight. */
function compacted(failure: string): string {
  return failure.replace(/^(?:Actual|Expected): [[{](?:\n .*)+(?:\n[\]}]$)?/gm, (value) =>
    value.replace(/\n */g, ' '),
  );
}
