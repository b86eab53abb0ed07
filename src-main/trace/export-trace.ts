import { startOf } from '../common/text/words.js';
import { MAX_NOTE_LENGTH } from '../protocol/limits.js';
import type { Call } from '../protocol/methods/index.js';
import type { RunReport } from '../protocol/schemas/scenarios.js';
import { failureOfRun, failureOfText } from './trace-failure.js';

/** A story's trace, in pieces. `warn` is told if the trace is too large to open. */
export async function* traceOf(
  call: Call,
  story: string,
  warn?: (message: string) => void,
): AsyncGenerator<string> {
  for (let cursor: number[] | null | undefined; cursor !== null;) {
    const page = await call('trace.export', { story, cursor });
    yield page.text;
    cursor = page.cursor;
    if (page.warning) warn?.(page.warning);
  }
}

/**
 * Writes a failure to the story's logs, so that its trace opens on the failed step of `run`. With no run, the
 * trace opens on the latest event, with the first line of `text` as its headline. The story may be gone.
 */
export async function noteFailure(call: Call, story: string, text: string, run?: RunReport): Promise<void> {
  const failure = (run && failureOfRun(run)) ?? failureOfText(text);
  const note = startOf(compacted(text), MAX_NOTE_LENGTH);
  await call('story.note', { story, text: note, failure }).catch(() => undefined);
}

/** Puts each value of a failure on one line, so that it does not push the modules' own lines out of sight. */
function compacted(failure: string): string {
  return failure.replace(/^(?:Actual|Expected): [[{](?:\n .*)+(?:\n[\]}]$)?/gm, (value) =>
    value.replace(/\n */g, ' '),
  );
}
