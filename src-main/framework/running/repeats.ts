// A relaunched instance handles its intent again, and so adds its children again. But they may have moved on since:
// a tap sent one elsewhere, or a person edited its link. This decides which of its calls must leave them as they are.
import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { sameJson } from '../../common/json/same-json.js';
import type { EventOf, RelaunchReason, StoryEvent } from '../../protocol/schemas/events.js';
import { own, type InstancePath, type Intent, type LinkContent } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { isLive, type Lane } from '../state/fold.js';
import type { ParentCall } from '../state/parent-adds.js';
import type { StoryLog } from '../state/story-log.js';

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

interface EarlierCall {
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
  private readonly endedAt: number;
  /** For each child that has been told nothing new yet, the calls that it had before. */
  private readonly earlier = new Map<string, ParentCall[]>();
  /** The deliveries of the intent that it had before. */
  private readonly deliveries = new Set<number | undefined>([undefined]);
  /** The children that it has added again. */
  private readonly added = new Set<string>();
  private startedAt = Infinity;

  constructor(
    private readonly log: StoryLog,
    lane: Lane,
    readonly why: RelaunchReason,
  ) {
    this.isUnchanged = why === 'resumed' && lane.isAnswered && !wasEditedSinceEnd(log, lane);
    this.endedAt = lane.life.to ?? Infinity;
    const key = laneOf(lane.path);
    for (const [childKey, { path, parentCalls, removed }] of log.state.lanes) {
      const isTheHandlers = removed && parentCalls.length === 0;
      if (path.length > 1 && laneOf(path.slice(0, -1)) === key && !isTheHandlers)
        this.earlier.set(childKey, parentCalls);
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
    const lane = this.log.state.lanes.get(laneOf(child));
    const repeat = lane && this.isStarting(child, cause) ? this.findAdd(lane, intent, cause) : undefined;
    if (!repeat) this.earlier.delete(laneOf(child));
    this.added.add(laneOf(child));
    return repeat;
  }

  /** The earlier write or add that gave the link what this write gives it, as a watcher's first write does. */
  ofWrite(
    { path, name, pointer = '' }: { path: InstancePath; name: string; pointer?: string },
    change: LinkContent,
    cause: number | undefined,
  ): number | undefined {
    if (!this.isUnchanged || !this.isStarting(path, cause)) return undefined;
    const isSame = ({ entity, value }: LinkContent): boolean =>
      entity === change.entity && sameJson(getAt(value, parsePointer(pointer)), change.value);
    return this.earlierCalls(path).find(({ event }) => {
      const given = event?.kind === 'intent' ? own(event.intent.parameters, name) : undefined;
      const content = event?.kind === 'link' && event.name === name ? event.content : given;
      return content !== undefined && isSame(content);
    })?.event?.seq;
  }

  private isEarly(cause: number | undefined): boolean {
    return this.deliveries.has(cause) && this.log.clock.now() < this.startedAt + STARTING_MS;
  }

  private isStarting(child: InstancePath, cause: number | undefined): boolean {
    return this.keeps(child, cause) || (this.isEarly(cause) && this.earlier.has(laneOf(child)));
  }

  private findAdd(lane: Lane, intent: Intent, cause: number | undefined): RepeatedAdd | undefined {
    if (!lane.hasIntent || !(isLive(lane) || (lane.removed && this.isUnchanged))) return undefined;
    const latest = this.log.journal.event(lane.latestIntent);
    if (!lane.removed && latest && 'intent' in latest && sameJson(latest.intent, intent))
      return { of: latest.seq, url: lane.life.url };
    const adds = this.repeatableAdds(lane.path);
    const same = adds.find(({ sent }) => sameJson(sent, intent));
    // It may differ by a time, a new entity, or an edit that the parent never passed on.
    const isUnawaited = this.isUnchanged && cause !== undefined && !this.added.has(laneOf(lane.path));
    const mayDiffer = this.keeps(lane.path, cause) || isUnawaited;
    return same ?? (mayDiffer ? adds.find(({ sent }) => sent.action === intent.action) : undefined);
  }

  /** If the parent's code or links may have changed, a return to an older value is news, so only its last adds count. */
  private repeatableAdds(child: InstancePath): (RepeatedAdd & { sent: Intent })[] {
    const adds = this.earlierCalls(child).filter(({ event }) => event?.kind === 'intent');
    const isByPerson = ({ event, cause = 0 }: EarlierCall): boolean =>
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
  private earlierCalls(child: InstancePath): EarlierCall[] {
    const { journal } = this.log;
    return [...(this.earlier.get(laneOf(child)) ?? [])].reverse().map(({ seq, answer = 0 }) => {
      const call = journal.event(seq);
      const repeats = call && 'repeats' in call ? call.repeats : undefined;
      const event = repeats === undefined ? call : journal.event(repeats);
      return { event, answer: journal.event(answer), cause: call?.cause };
    });
  }
}
