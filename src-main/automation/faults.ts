// Everything that goes wrong in a story, each classified once. What counts as a failure is a filter over this list.
import { laneOf } from '../framework/paths.js';
import { thrownIn } from '../framework/running/rejection.js';
import { isLive, type StoryState } from '../framework/state/fold.js';
import type { Delivery } from '../framework/state/launches.js';
import type { Failure } from '../protocol/errors.js';
import type { EventOf, Settlement, StoryEvent } from '../protocol/schemas/events.js';
import type { FindingKind } from '../protocol/schemas/exploring.js';
import type { StackFrame, Thrown } from '../protocol/schemas/thrown.js';
import type { InstancePath } from '../protocol/values.js';

export interface Fault {
  /** A module that has nothing to run is `unstartable`, which is no fault of its code. */
  kind: FindingKind | 'unstartable';
  /** The module to blame, and its instance. For a refused call, that is the caller. */
  url: string;
  lane: string;
  seq: number;
  message: string;
  /** The same for two faults of one module that have one cause. */
  cause: string;
  frame?: StackFrame;
  /** The id of the page that failed, if it is not the module's process. */
  page?: string;
}

/**
 * Why a module is not to blame:
 * - `console`: a person or a test sent the call, or ended the process.
 * - `ended`: a watcher threw after its instance had ended.
 * - `interrupted`: the instance ended before it answered. If it crashed, the crash is a fault of its own.
 * - `refusal`: an agent threw at a module's ask, which is how it says no. The asker has to deal with that.
 * - `undrawn`: it is of a page that only a console drew, so a run with no window would not have seen it.
 * - `superseded`: the handler gave up an intent for a later one, and said so.
 */
export type Excuse = 'console' | 'ended' | 'interrupted' | 'refusal' | 'superseded' | 'undrawn';

/** For an event that settles a delivery. */
export interface Settling {
  delivery?: Delivery;
  /** The delivery is an intent, and its instance has had another since. */
  hasLaterIntent: boolean;
}

export interface ListedFault extends Fault {
  event: StoryEvent;
  error: Failure | undefined;
  excuse?: Excuse;
  byStub: boolean;
}

type Classified = Pick<ListedFault, 'kind' | 'message' | 'cause' | 'frame' | 'page' | 'excuse'> & {
  by: InstancePath;
};

/** Words with which a handler says that it dropped an intent for a later one. */
const SUPERSEDED = /abort|cancel|supersed|stale|obsolete|outdated|newer|replaced|dropp/i;

const topFrame = (thrown: Thrown | undefined): StackFrame | undefined =>
  thrown?.errors[0]?.frames.find(({ origin }) => origin !== 'library');

function inWords(thrown: Thrown | undefined, otherwise: string): string {
  const [error] = thrown?.errors ?? [];
  return error ? [error.name, error.message].filter(Boolean).join(': ') : otherwise;
}

function brokenContract(
  by: InstancePath,
  cause: string,
  problem: { message: string } | undefined,
  byConsole = false,
): Classified | undefined {
  const excuse = byConsole || by.length === 0 ? 'console' : undefined;
  return problem && { kind: 'contract', by, message: problem.message, cause, excuse };
}

function classifyEnd(event: EventOf<'instance'>, state: StoryState): Classified | undefined {
  const { path: by, reason, error, thrown } = event;
  if (reason !== 'failed' && reason !== 'exited') return undefined;
  const message = inWords(thrown, error?.message ?? 'The process ended by itself, with code 0.');
  const excuse = event.byConsole ? 'console' : undefined;
  if (error?.status === 'LAUNCH_TIMEOUT') return { kind: 'hang', by, message, cause: 'hang', excuse };
  const lane = state.lanes.get(laneOf(by));
  const hadProcess = lane !== undefined && (lane.life.pid !== null || lane.state === 'running');
  const kind = hadProcess ? 'crash' : 'unstartable';
  const frame = topFrame(thrown);
  return { kind, by, message, frame, cause: frame ? `${frame.file}:${frame.line}` : kind, excuse };
}

function classifyThrow({ path: by, thrown }: Settlement | EventOf<'threw'>, error: Failure): Classified {
  const message = inWords(thrown, thrownIn(by, error) ?? error.message);
  const frame = topFrame(thrown);
  return { kind: 'throw', by, message, frame, cause: frame ? `${frame.file}:${frame.line}` : 'throw' };
}

function classifyResult(event: Settlement, { delivery, hasLaterIntent }: Settling): Classified | undefined {
  const { path, mismatch, error } = event;
  if (mismatch) return brokenContract(path, `result ${mismatch.type}`, mismatch);
  if (!error) return undefined;
  const fault = classifyThrow(event, error);
  if (error.status === 'MODULE_EXITED') return { ...fault, excuse: 'interrupted' };
  if (delivery?.kind === 'ask' && delivery.from.length > 0 && !delivery.byConsole)
    return { ...fault, excuse: 'refusal' };
  return hasLaterIntent && SUPERSEDED.test(fault.message) ? { ...fault, excuse: 'superseded' } : fault;
}

function classify(event: StoryEvent, state: StoryState, settling: Settling): Classified | undefined {
  switch (event.kind) {
    case 'instance':
      return classifyEnd(event, state);
    case 'result':
    case 'answer':
      return classifyResult(event, settling);
    case 'threw': {
      const lane = state.lanes.get(laneOf(event.path));
      return { ...classifyThrow(event, event.error), excuse: lane && isLive(lane) ? undefined : 'ended' };
    }
    case 'page-fault': {
      const { path: by, page, error, thrown, byHost } = event;
      const frame = topFrame(thrown);
      const cause = frame ? `${frame.file}:${frame.line}` : error.message;
      return {
        kind: 'throw',
        by,
        page,
        message: error.message,
        frame,
        cause,
        excuse: byHost ? undefined : 'undrawn',
      };
    }
    case 'intent':
    case 'rejected':
    case 'ask':
    case 'ask-refused': {
      const problem = 'error' in event ? event.error : event.resolution?.mismatch;
      return brokenContract(event.from, `intent ${event.intent.action}`, problem, event.byConsole);
    }
    case 'link':
      return brokenContract(event.from, `link ${event.name}`, event.mismatch);
    case 'link-refused':
      return brokenContract(event.from, `link ${event.name}`, event.error);
    case 'entity':
      return brokenContract(event.from, `entity ${event.types.join()}`, event.mismatch);
    case 'entity-refused':
      return brokenContract(event.from, `entity ${event.types.join()}`, event.error);
    default:
      return undefined;
  }
}

/** The fault that an event shows, if any. `state` is the story's before the event. */
export function faultOf(event: StoryEvent, state: StoryState, settling: Settling): ListedFault | undefined {
  // It happened for another story.
  if (event.origin) return undefined;
  const classified = classify(event, state, settling);
  if (!classified) return undefined;
  const { by, ...fault } = classified;
  const lane = laneOf(by);
  const life = state.lanes.get(lane)?.life;
  const error = 'error' in event ? event.error : undefined;
  return {
    ...fault,
    url: life?.url ?? '',
    lane,
    seq: event.seq,
    event,
    error,
    byStub: life?.runner === 'stub',
  };
}

const VERBS: Record<Fault['kind'], string> = {
  crash: 'crashed',
  throw: 'threw',
  contract: 'broke a contract',
  hang: 'hangs',
  race: 'has a race',
  unstartable: 'cannot start',
};

export function describeFault({ kind, lane, message, frame, page }: Fault): string {
  const what = page === undefined ? `${lane} ${VERBS[kind]}` : `The page of ${lane} failed`;
  return `${what}${frame ? ` at ${frame.file}:${frame.line}` : ''}: ${message}`;
}
