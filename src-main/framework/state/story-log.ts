import { invalidStory } from '../../protocol/errors.js';
import type { EventDraft, StoryEvent } from '../../protocol/schemas/events.js';
import type { Clock, Journal, LinkPatch } from '../host-interfaces.js';
import { deserialize, emptyState, fold, serialize, SNAPSHOT_VERSION, type StoryState } from './fold.js';

/** Restoring or looking back folds at most this many events, however long the story. */
const SNAPSHOT_INTERVAL = 1000;

/**
 * Most of a draft's members are undefined. Without those, an event is quicker to copy and to store, which the floors
 * for round trips in docs/performance.md need.
 */
function numbered(draft: Record<string, unknown>, seq: number, time: number): StoryEvent {
  const event: Record<string, unknown> = { seq, time };
  for (const key in draft) if (draft[key] !== undefined) event[key] = draft[key];
  return event as StoryEvent;
}

/** A story's events and the state they fold to. */
export class StoryLog {
  readonly state: StoryState;
  /** Changes each event before it gets the number `seq`. */
  stamp: ((draft: EventDraft, seq: number) => EventDraft) | undefined;
  private snapshotSeq = 0;

  constructor(
    readonly journal: Journal,
    readonly clock: Clock,
    private readonly onEvent: (event: StoryEvent, patch: LinkPatch | undefined) => void,
  ) {
    this.state = this.stateAt(Infinity);
  }

  /** Throws if this story came from a trace, which nothing may change. */
  requireWritable(): void {
    if (this.journal.trace) throw invalidStory('This story was opened from a trace, so it is read-only.');
  }

  append(draft: EventDraft, patch?: LinkPatch): StoryEvent {
    this.requireWritable();
    const seq = this.state.seq + 1;
    const event = numbered(this.stamp?.(draft, seq) ?? draft, seq, this.clock.now());
    this.store(event, patch);
    this.onEvent(event, patch);
    return event;
  }

  store(event: StoryEvent, patch?: LinkPatch): void {
    const row = this.state.rows;
    fold(this.state, event);
    this.journal.append(event, this.state.rows > row ? row : null, patch);
    if (event.seq - this.snapshotSeq >= SNAPSHOT_INTERVAL) this.snapshot();
  }

  stateAt(seq: number): StoryState {
    const { snapshot, events } = this.journal.replay(seq, SNAPSHOT_VERSION);
    const state = snapshot === undefined ? emptyState() : deserialize(snapshot);
    if (seq === Infinity) this.snapshotSeq = state.seq;
    for (const event of events) fold(state, event);
    return state;
  }

  snapshot(): void {
    if (this.state.seq === this.snapshotSeq) return;
    this.snapshotSeq = this.state.seq;
    this.journal.saveSnapshot(this.state.seq, SNAPSHOT_VERSION, serialize(this.state));
  }
}
