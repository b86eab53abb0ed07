import type { Clock, Placement } from '../../framework/host-interfaces.js';
import { laneOf } from '../../framework/paths.js';
import type { OutputSink } from '../../launcher/output.js';
import type { LogLine } from '../../protocol/schemas/stories.js';
import type { Store } from '../../store/store.js';
import type { Notifier } from '../calls/notifier.js';

/** Node says these on stderr, where they would look like a module's errors. */
const INSPECTOR_MESSAGE =
  /^(?:Debugger (?:listening on ws:|ending on ws:|attached\.$)|Waiting for the debugger to disconnect\.|For help, see: https:\/\/nodejs\.org\/)/;

/** Writes what modules print, and the host's messages about them, to their story's log. */
export class ModuleLogs {
  constructor(
    private readonly store: Store,
    private readonly notifier: Notifier,
    private readonly clock: Clock,
  ) {}

  /** Returns the line's number. */
  write(
    { story, path }: Pick<Placement, 'story' | 'path'>,
    stream: LogLine['stream'],
    text: string,
  ): number | undefined {
    this.notifier.touch('logs', story);
    return this.store.find(story)?.logs.add({ time: this.clock.now(), lane: laneOf(path), stream, text });
  }

  sinkFor(placement: Pick<Placement, 'story' | 'path'>): OutputSink {
    return {
      line: (stream, text, replaces) => {
        // A finished line replaces its unfinished part under a new number, so that a reader who is past the old
        // number sees it.
        if (replaces !== undefined) this.store.find(placement.story)?.logs.remove(replaces);
        return this.write(
          placement,
          stream === 'stderr' && INSPECTOR_MESSAGE.test(text) ? 'host' : stream,
          text,
        );
      },
      dropped: (lines) => {
        this.store.find(placement.story)?.logs.countDropped(laneOf(placement.path), lines);
        this.notifier.touch('logs', placement.story);
      },
    };
  }
}
