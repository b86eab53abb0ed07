// A relaunched instance handles its intent again, and so adds its children again. But they may have moved on since:
// a tap sent one elsewhere, or a person edited its link. This decides which of its calls must leave them as they are.
import { getOrCreate } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import type { EventOf, RelaunchReason, StoryEvent } from '../../protocol/schemas/events.js';
import type { InstancePath, Intent, Json } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { isLive, type Lane } from '../state/fold.js';
import type { ParentAdd } from '../state/parent-adds.js';
import type { StoryLog } from '../state/story-log.js';
import { EarlierEntities } from './repeated-entities.js';

/**
 * Watchers, and work that a handler does not wait for, make their calls after it has answered. Later than this
 * after the process has connected, a call is taken as meant, as a poller's is.
 */
const STARTING_MS = 5000;

/** An add that repeats the event `of`. With an `answer`, the child has another intent now, or is removed. */
export interface RepeatedAdd {
  of: number;
  answer?: EventOf<'result'>;
  url: string;
}

interface EarlierAdd {
  event?: StoryEvent;
  answer?: StoryEvent;
  cause?: number;
}

/** Whether a person has edited an instance's links, or any entity, since it ended. */
function wasEditedSinceEnd({ state, journal }: StoryLog, { life, links, ownLinks }: Lane): boolean {
  return [...links.values(), ...ownLinks.values(), ...state.entities.values()].some((seq) => {
    const event = seq > (life.to ?? Infinity) ? journal.brief(seq) : undefined;
    return event !== undefined && 'from' in event && event.from.length === 0;
  });
}

/** Knows the repeats among the calls of one relaunched instance. Make it before the intent is delivered again. */
export class Repeats {
  /** It is resumed as it was stopped, so its handler has nothing new to tell anybody. */
  private readonly isUnchanged: boolean;
  /** The same, but its handler had not answered, and so may yet have more to do. */
  private readonly wasWaiting: boolean;
  private readonly previousDelivery: number;
  /** The children that have had another intent since the one that it has added again. */
  private readonly skipped = new Set<string>();
  private readonly endedAt: number;
  /** For each child that has been told nothing new yet, the adds that it had before. */
  private readonly earlier = new Map<string, ParentAdd[]>();
  /** The deliveries of the intent that it had before. */
  private readonly deliveries = new Set<number | undefined>([undefined]);
  /** The first add to each child, and the first write to each of their links. */
  private readonly firstCalls = new Map<string, object>();
  private readonly entities: EarlierEntities;
  private startedAt = Infinity;

  constructor(
    private readonly log: StoryLog,
    lane: Lane,
    readonly why: RelaunchReason,
  ) {
    const isAsItWas = why === 'resumed' && !wasEditedSinceEnd(log, lane);
    this.isUnchanged = isAsItWas && lane.isAnswered;
    this.wasWaiting = isAsItWas && !lane.isAnswered;
    this.previousDelivery = lane.latestDelivery;
    this.endedAt = lane.life.to ?? Infinity;
    this.entities = new EarlierEntities(log, lane);
    const key = laneOf(lane.path);
    for (const [childKey, { path, parentAdds, removed }] of log.state.lanes) {
      const isTheHandlers = removed && parentAdds.length === 0;
      if (path.length > 1 && laneOf(path.slice(0, -1)) === key && !isTheHandlers)
        this.earlier.set(childKey, parentAdds);
    }
  }

  /** The instance is given the intent that it had before. `connected` resolves when it can begin. */
  redelivered({ seq }: StoryEvent, connected: Promise<void>): void {
    this.deliveries.add(seq);
    void connected.then(() => {
      this.startedAt = this.log.clock.now();
    });
  }

  /** The instance has had a tap or a new intent, which any call with no known cause may now come from. */
  disturbed(): void {
    this.deliveries.delete(undefined);
  }

  /** Whether the instance has only just started again, and has had nothing new since. */
  get isFresh(): boolean {
    return this.isEarly(undefined);
  }

  /** Whether the call comes from a handler that has nothing new to tell. */
  isFromUnchangedHandler(cause: number | undefined): boolean {
    return this.isUnchanged && this.deliveries.has(cause) && this.log.state.unsettled.has(cause ?? 0);
  }

  /** Whether to leave this child alone, whatever the call asks for. */
  keeps(child: InstancePath, cause: number | undefined): boolean {
    return this.isFromUnchangedHandler(cause) && this.earlier.has(laneOf(child));
  }

  ofAdd(child: InstancePath, intent: Intent, cause: number | undefined): RepeatedAdd | undefined {
    const key = laneOf(child);
    const lane = this.log.state.lanes.get(key);
    if (!lane || !this.isStarting(child, cause)) return undefined;
    // It may differ by a time, a new entity, or an edit that the parent never passed on. But a first add that has no
    // cause may be news from outside.
    const isKnown = cause !== undefined || this.firstCalls.has(key);
    const mayDiffer = (isKnown && this.isFirstCall(key, intent)) || this.keeps(child, cause);
    const repeat = this.findAdd(lane, intent, mayDiffer);
    if (!repeat) this.earlier.delete(key);
    if (repeat?.answer) this.skipped.add(key);
    return repeat;
  }

  /** For a handler that is on its way back to where it waited: whether something else has changed this link since. */
  hasMovedOn(child: InstancePath, link: string, cause: number | undefined): boolean {
    const key = laneOf(child);
    if (!this.wasWaiting || !this.isFresh || !this.deliveries.has(cause) || !this.earlier.has(key))
      return false;
    const write = this.log.journal.brief(this.log.state.lanes.get(key)?.links.get(link) ?? 0);
    return (
      this.skipped.has(key) ||
      (write !== undefined && write.cause !== this.previousDelivery && !this.deliveries.has(write.cause ?? 0))
    );
  }

  /** A watcher's first call has no cause. */
  isFromStartingWatcher(cause: number | undefined): boolean {
    return this.isUnchanged && cause === undefined && this.isFresh;
  }

  ofEntity(types: string[], data: Json, cause: number | undefined): string | undefined {
    const isUnchanged = this.isFromUnchangedHandler(cause);
    return isUnchanged || this.isEarly(cause) ? this.entities.claim(types, data, isUnchanged) : undefined;
  }

  /** Whether to leave this entity alone, whatever the call writes. */
  keepsEntity(reference: string, cause: number | undefined): boolean {
    const created = this.log.state.creators.get(reference)?.seq ?? Infinity;
    return this.isFromUnchangedHandler(cause) && created < this.endedAt;
  }

  /** Whether this is a resumed instance's first write to a child's link, such as a watcher makes as it begins. */
  isFirstWrite(child: InstancePath, link: string, change: object, cause: number | undefined): boolean {
    return this.isStarting(child, cause) && this.isFirstCall(`${laneOf(child)}\n${link}`, change);
  }

  /** Whether a resumed instance asks this of `target` for the first time, or asks the same as then. */
  private isFirstCall(target: string, content: object): boolean {
    const first = getOrCreate(this.firstCalls, target, () => content);
    return this.isUnchanged && sameJson(first, content);
  }

  private isEarly(cause: number | undefined): boolean {
    return this.deliveries.has(cause) && this.log.clock.now() < this.startedAt + STARTING_MS;
  }

  private isStarting(child: InstancePath, cause: number | undefined): boolean {
    return this.keeps(child, cause) || (this.isEarly(cause) && this.earlier.has(laneOf(child)));
  }

  private findAdd(lane: Lane, intent: Intent, mayDiffer: boolean): RepeatedAdd | undefined {
    if (lane.removed && !this.isUnchanged) return undefined;
    const latest = lane.hasIntent && !lane.removed ? this.log.journal.event(lane.latestIntent) : undefined;
    // A stopped child that has nothing to lose is launched as usual.
    if (latest && 'intent' in latest && sameJson(latest.intent, intent))
      return isLive(lane) || lane.links.size > 0 ? { of: latest.seq, url: lane.life.url } : undefined;
    const adds = this.repeatableAdds(lane.path);
    const same = adds.find(({ sent }) => sameJson(sent, intent));
    return same ?? (mayDiffer ? adds.find(({ sent }) => sent.action === intent.action) : undefined);
  }

  /** If the parent's code or links may have changed, a return to an older value is news, so only its last adds count. */
  private repeatableAdds(child: InstancePath): (RepeatedAdd & { sent: Intent })[] {
    const adds = this.earlierAdds(child);
    const isByPerson = ({ event, cause = 0 }: EarlierAdd): boolean =>
      (event?.kind === 'intent' && event.byConsole === true) || this.log.journal.brief(cause)?.kind === 'tap';
    const last = adds.find((add) => !isByPerson(add));
    return adds.flatMap(({ event, answer, cause }) => {
      if (event?.kind !== 'intent' || answer?.kind !== 'result') return [];
      const wasCutShort = answer.error !== undefined && answer.seq > this.endedAt;
      const counts = !wasCutShort && (this.isUnchanged || (last !== undefined && cause === last.cause));
      return counts ? [{ of: event.seq, url: event.url, answer, sent: event.intent }] : [];
    });
  }

  /** Newest first. A repeat stands for the event that it repeats, and keeps its own cause. */
  private earlierAdds(child: InstancePath): EarlierAdd[] {
    const { journal } = this.log;
    return [...(this.earlier.get(laneOf(child)) ?? [])].reverse().map(({ seq, answer = 0 }) => {
      const call = journal.event(seq);
      const repeats = call && 'repeats' in call ? call.repeats : undefined;
      const event = repeats === undefined ? call : journal.event(repeats);
      return { event, answer: journal.event(answer), cause: call?.cause };
    });
  }
}
