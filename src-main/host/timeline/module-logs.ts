import { toList } from '../../common/collections.js';
import type { Clock, Placement } from '../../framework/host-interfaces.js';
import { laneOf } from '../../framework/paths.js';
import type { OutputSink } from '../../launcher/output.js';
import type { LogLine } from '../../protocol/schemas/stories.js';
import type { Store } from '../../store/store.js';
import type { Notifier } from '../calls/notifier.js';

/** Node says these on stderr, where they would look like a module's errors. */
const INSPECTOR_MESSAGE =
  /^(?:Debugger (?:listening on ws:|ending on ws:|attached\.$)|Waiting for the debugger to disconnect\.|For help, see: https:\/\/nodejs\.org\/)/;

type Source = Pick<Placement, 'story' | 'path'>;

/** Where a line was written. */
type Written = { story: string; number: number | undefined }[];

/** Writes what modules print, and the host's messages about them, to their story's log. */
export class ModuleLogs {
  constructor(
    private readonly store: Store,
    private readonly notifier: Notifier,
    private readonly clock: Clock,
    /** For a line of an agent: the story that gets a copy of it. */
    private readonly listenerOf: (story: string, lane: string) => string | undefined,
  ) {}

  /** The first place is in the source's own story. */
  write({ story: own, path }: Source, stream: LogLine['stream'], text: string): Written {
    const line = { time: this.clock.now(), lane: laneOf(path), stream, text };
    return [own, ...toList(this.listenerOf(own, line.lane) ?? [])].map((story) => {
      this.notifier.touch('logs', story);
      return { story, number: this.store.find(story)?.logs.add(line) };
    });
  }

  sinkFor(source: Source): OutputSink {
    const latest = new Map<string, Written>();
    return {
      line: (stream, text, replaces) => {
        // A finished line replaces its unfinished part under a new number, so that a reader who is past the old
        // number sees it.
        for (const { story, number } of replaces === undefined ? [] : (latest.get(stream) ?? []))
          if (number !== undefined) this.store.find(story)?.logs.remove(number);
        const isNodes = stream === 'stderr' && INSPECTOR_MESSAGE.test(text);
        const written = this.write(source, isNodes ? 'host' : stream, text);
        latest.set(stream, written);
        return written[0]?.number;
      },
      dropped: (lines) => {
        this.store.find(source.story)?.logs.countDropped(laneOf(source.path), lines);
        this.notifier.touch('logs', source.story);
      },
    };
  }
}
