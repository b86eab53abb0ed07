import { sameJson } from '../../common/json/same-json.js';
import type { EventKind, StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath } from '../../protocol/values.js';
import { laneOf, laneOfEvent } from '../paths.js';

export interface Watch {
  /** The instance whose events can change the value. */
  path: InstancePath;
  /** The watcher's own path. Changes made from there are not reported. With null, all changes are. */
  self: InstancePath | null;
  /** The link that it is on, if any. */
  link?: string;
  read(): object;
  /** `cause` is the number of the event that changed the value. */
  notify(value: object, cause?: number): void;
}

const CHANGE_NOTHING = new Set<EventKind>([
  'result',
  'view',
  'tap',
  'ask',
  'answer',
  'reading',
  'gesture',
  'page-fault',
]);

/** The watches of one story. Each is notified of the current value, and then of each change. */
export class Watches {
  private readonly watching = new Map<Watch, { lane: string; last: object }>();

  /** Returns the function that ends the watch. */
  add(watch: Watch): () => void {
    const last = watch.read();
    this.watching.set(watch, { lane: laneOf(watch.path), last });
    watch.notify(last);
    return () => this.watching.delete(watch);
  }

  isOn(path: InstancePath, link: string): boolean {
    const key = laneOf(path);
    return [...this.watching].some(([watch, { lane }]) => lane === key && watch.link === link);
  }

  after(event: StoryEvent): void {
    if (this.watching.size === 0 || CHANGE_NOTHING.has(event.kind)) return;
    const lane = laneOfEvent(event);
    if (lane === undefined && !(event.kind === 'entity' && event.edited)) return;
    // All who hold an entity hear of its change, its writer too.
    const author = 'from' in event && event.kind !== 'entity' ? laneOf(event.from) : undefined;
    for (const [watch, seen] of this.watching) {
      if (lane !== undefined && lane !== seen.lane) continue;
      const value = readOr(watch, seen.last);
      if (sameJson(value, seen.last)) continue;
      seen.last = value;
      if (watch.self === null || laneOf(watch.self) !== author) watch.notify(value, event.seq);
    }
  }
}

/** Once storage has failed, a value may be unreadable; that must not break the event that is being logged. */
function readOr(watch: Watch, last: object): object {
  try {
    return watch.read();
  } catch {
    return last;
  }
}
