// Stores a trace as its pieces arrive. Its story is listed only once all of it has been checked.
import type { Session } from '../../bus/session.js';
import { truncate } from '../../common/text/words.js';
import type { Story } from '../../framework/running/story.js';
import { invalidStory } from '../../protocol/errors.js';
import type { StoryFailure } from '../../protocol/schemas/stories.js';
import { runInBackground, type Incremental } from '../../timing/incremental.js';
import type { TraceRecord } from '../../trace/trace-format.js';
import { TraceReader } from '../../trace/trace-reader.js';
import type { Services } from '../services.js';

class TraceImport {
  private readonly reader = new TraceReader();
  private story: Story | undefined;
  private failure: StoryFailure | undefined;
  /** A client may send the next piece before this one is answered. */
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly services: Services) {}

  /** After the last piece, gives the name of the story. After a piece that fails, the later ones fail too. */
  add(text: string, more: boolean): Promise<string | null> {
    const added = this.latest
      .then(() => runInBackground(this.storing(text, more)))
      .catch(async (error: unknown) => {
        await this.discard();
        throw error;
      });
    this.latest = added;
    return added;
  }

  async discard(): Promise<void> {
    const { framework } = this.services;
    const { story } = this;
    // If that fails, as when the host is closing, the next start deletes it.
    if (story && framework.find(story.id) === story) await framework.delete(story.id).catch(() => undefined);
  }

  private *storing(text: string, more: boolean): Incremental<string | null> {
    for (const record of this.reader.read(text, more)) {
      yield;
      if (record) this.store(record);
    }
    if (more) return null;
    const { framework, store } = this.services;
    const story = this.begun();
    if (this.failure) store.noteFailure(story.id, this.failure, story.log.state.seq);
    framework.finishTrace(story);
    return story.id;
  }

  private store(record: TraceRecord): void {
    const { framework, store } = this.services;
    store.database.requireWritable();
    if ('format' in record) {
      const name = framework.freeName(`${truncate(record.story, 200)} (trace)`);
      this.story = framework.beginTrace(name, record.modules);
      this.failure = record.failure;
      return;
    }
    const { id, log } = this.begun();
    const { logs } = store.story(id);
    if ('event' in record) log.store(record.event);
    else if ('log' in record) logs.add(record.log);
    else for (const { lane, lines } of record.end.dropped ?? []) logs.countDropped(lane, lines);
  }

  private begun(): Story {
    const { story } = this;
    if (story && this.services.framework.find(story.id) === story) return story;
    throw invalidStory('The trace was deleted while it was being opened.');
  }
}

/** For each connection, the trace of which more is to come. */
const unfinished = new WeakMap<Session, TraceImport | undefined>();

export async function importPiece(
  services: Services,
  session: Session,
  text: string,
  more: boolean,
): Promise<string | null> {
  if (!unfinished.has(session)) void session.closed.then(() => unfinished.get(session)?.discard());
  const trace = unfinished.get(session) ?? new TraceImport(services);
  unfinished.set(session, more ? trace : undefined);
  try {
    return await trace.add(text, more);
  } catch (error) {
    if (unfinished.get(session) === trace) unfinished.set(session, undefined);
    throw error;
  }
}
