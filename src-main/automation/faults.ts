// What a module must never do, whatever it was asked: crash, throw, or break a contract.
import { laneOf } from '../framework/paths.js';
import { thrownIn } from '../framework/running/rejection.js';
import type { Failure } from '../protocol/errors.js';
import type { EventOf, StoryEvent } from '../protocol/schemas/events.js';
import type { FindingKind } from '../protocol/schemas/exploring.js';
import type { StackFrame, Thrown } from '../protocol/schemas/thrown.js';
import { own } from '../protocol/values.js';

/** By URL: texts, one of which is in the message of each refusal that is meant. */
export type Waivers = Record<string, string[]>;

export interface Fault {
  /** A module that has nothing to run is `unstartable`, which is no fault of its code. */
  kind: FindingKind | 'unstartable';
  url: string;
  lane: string;
  seq: number;
  message: string;
  /** The same for two faults of one module that have one cause. */
  cause: string;
  frame?: StackFrame;
}

/** How a handler says that it has let an intent go for a later one. */
const GIVING_WAY = /abort|cancel|supersed|stale|obsolete|outdated|newer|replaced|dropp/i;

const topFrame = (thrown: Thrown | undefined): StackFrame | undefined =>
  thrown?.errors[0]?.frames.find(({ origin }) => origin !== 'library');

function inWords(thrown: Thrown | undefined, otherwise: string): string {
  const [error] = thrown?.errors ?? [];
  return error ? [error.name, error.message].filter(Boolean).join(': ') : otherwise;
}

interface Life {
  url: string;
  isStub: boolean;
  latestIntent: number;
  hasProcess: boolean;
  isLive: boolean;
}

type Found = Pick<Fault, 'kind' | 'message' | 'cause' | 'frame'> & { by: string[] };

/** Reads a story's events in order. The first fault is the one to blame, since the rest may follow from it. */
export class FaultReader {
  readonly waived: string[] = [];
  private readonly lives = new Map<string, Life>();
  private readonly intents = new Set<number>();
  /** Failures that are no fault, and so none either in a module that passes one on. */
  private readonly excused = new Set<string>();
  private count = 0;
  private first: Fault | undefined;

  constructor(private readonly waivers: Waivers) {}

  /** `events` are all of the story's so far. */
  read(events: StoryEvent[]): Fault | undefined {
    for (const event of events.slice(this.count)) {
      this.count++;
      this.first ??= this.judge(event);
      const { first } = this;
      // A refused call has no stack of its own, but the handler that it goes on to fail does.
      if (first?.kind === 'contract' && 'thrown' in event && event.error?.message.includes(first.message))
        first.frame ??= topFrame(event.thrown);
    }
    return this.first;
  }

  urlAt(lane: string): string {
    return this.lives.get(lane)?.url ?? '';
  }

  private judge(event: StoryEvent): Fault | undefined {
    const found = this.find(event);
    this.follow(event);
    const lane = laneOf(found?.by ?? []);
    const life = this.lives.get(lane);
    if (!found || !life) return undefined;
    const { kind, message, cause, frame } = found;
    const isRefusal = kind === 'throw' || kind === 'contract';
    const waiver = isRefusal
      ? own(this.waivers, life.url)?.find((text) => message.includes(text))
      : undefined;
    if (waiver === undefined && !life.isStub)
      return { kind, url: life.url, lane, seq: event.seq, message, cause, frame };
    if (waiver !== undefined) this.waived.push(waiver);
    return this.excuse('error' in event ? event.error : undefined);
  }

  private follow(event: StoryEvent): void {
    const lane = 'path' in event ? laneOf(event.path) : '';
    const life = this.lives.get(lane);
    if (event.kind === 'intent' || event.kind === 'redelivery') {
      const hasProcess = event.kind === 'intent' && event.outcome === 'reused' && life?.hasProcess === true;
      this.intents.add(event.seq);
      this.lives.set(lane, {
        url: event.url,
        isStub: event.runner === 'stub',
        latestIntent: event.seq,
        hasProcess,
        isLive: true,
      });
    } else if (event.kind === 'instance' && life) {
      life.hasProcess ||= event.pid !== undefined || event.state === 'running';
      life.isLive = event.reason === undefined;
    }
  }

  private find(event: StoryEvent): Found | undefined {
    const broke = (by: string[], what: string, message: string | undefined): Found | undefined =>
      message === undefined ? undefined : { kind: 'contract', by, message, cause: what };
    switch (event.kind) {
      case 'instance':
        return this.ending(event);
      case 'threw':
        return this.lives.get(laneOf(event.path))?.isLive ? this.rejection(event, event.error) : undefined;
      case 'result':
        if (event.mismatch) return broke(event.path, `result ${event.mismatch.type}`, event.mismatch.message);
        // If it crashed, that came first. If it was replaced or removed, it had no chance to answer.
        if (event.error?.status === 'MODULE_EXITED') return this.excuse(event.error);
        return event.error && this.rejection(event, event.error);
      case 'intent':
      case 'rejected': {
        const { message } = (event.kind === 'rejected' ? event.error : event.resolution?.mismatch) ?? {};
        return event.byConsole ? undefined : broke(event.from, `intent ${event.intent.action}`, message);
      }
      case 'link':
      case 'link-refused':
        return broke(
          event.from,
          `link ${event.name}`,
          (event.kind === 'link' ? event.mismatch : event.error)?.message,
        );
      case 'entity':
      case 'entity-refused':
        return broke(
          event.from,
          `entity ${event.types.join()}`,
          (event.kind === 'entity' ? event.mismatch : event.error)?.message,
        );
      default:
        return undefined;
    }
  }

  private ending({ path, reason, byConsole, error, thrown }: EventOf<'instance'>): Found | undefined {
    if (byConsole || (reason !== 'failed' && reason !== 'exited')) return undefined;
    const message = inWords(thrown, error?.message ?? 'The process ended by itself, with code 0.');
    const frame = topFrame(thrown);
    if (error?.status === 'LAUNCH_TIMEOUT') return { kind: 'hang', by: path, message, cause: 'hang' };
    const kind = this.lives.get(laneOf(path))?.hasProcess ? 'crash' : 'unstartable';
    return { kind, by: path, message, frame, cause: frame ? `${frame.file}:${frame.line}` : kind };
  }

  private rejection(event: EventOf<'result' | 'threw'>, error: Failure): Found | undefined {
    const { path, thrown } = event;
    const message = inWords(thrown, thrownIn(path, error) ?? error.message);
    const isSuperseded =
      event.kind === 'result' &&
      this.intents.has(event.settles) &&
      this.lives.get(laneOf(path))?.latestIntent !== event.settles;
    const isPassedOn = [...this.excused].some((text) => error.message.includes(text));
    if (isPassedOn || (isSuperseded && GIVING_WAY.test(message))) return this.excuse(error);
    const frame = topFrame(thrown);
    return {
      kind: 'throw',
      by: path,
      message,
      frame,
      cause: frame ? `${frame.file}:${frame.line}` : 'throw',
    };
  }

  private excuse(error: Failure | undefined): undefined {
    if (error) this.excused.add(error.message);
    return undefined;
  }
}

export function describeFault({ kind, lane, message, frame }: Fault): string {
  const verbs = {
    crash: 'crashed',
    throw: 'threw',
    contract: 'broke a contract',
    hang: 'hangs',
    race: 'has a race',
    unstartable: 'cannot start',
  };
  return `${lane} ${verbs[kind]}${frame ? ` at ${frame.file}:${frame.line}` : ''}: ${message}`;
}
