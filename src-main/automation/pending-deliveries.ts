// What a story still owes, and which of its instances are up.
import { laneOf } from '../framework/paths.js';
import { isLaunch } from '../framework/state/launches.js';
import type { EventOf, StoryEvent } from '../protocol/schemas/events.js';

export type Delivery = EventOf<'intent' | 'redelivery' | 'tap'>;

export class Progress {
  /** The state that each instance is in, by lane. */
  readonly states = new Map<string, EventOf<'instance'>['state']>();
  private readonly open = new Map<number, Delivery>();
  private count = 0;

  /** `events` are all of the story's so far. */
  read(events: StoryEvent[]): this {
    for (const event of events.slice(this.count))
      if (event.kind === 'result') this.open.delete(event.settles);
      else if (event.kind === 'instance') this.states.set(laneOf(event.path), event.state);
      else if (event.kind === 'intent' || event.kind === 'redelivery' || event.kind === 'tap') {
        this.open.set(event.seq, event);
        if (isLaunch(event)) this.states.set(laneOf(event.path), 'starting');
      }
    this.count = events.length;
    return this;
  }

  get isStarting(): boolean {
    return [...this.states.values()].includes('starting');
  }

  /** Leaves out a handler that waits for its child, since it is not the one to blame. */
  get unanswered(): Delivery[] {
    const open = [...this.open.values()];
    return open.filter(({ path }) =>
      open.every(
        (other) =>
          other.path.length <= path.length || laneOf(other.path.slice(0, path.length)) !== laneOf(path),
      ),
    );
  }
}
