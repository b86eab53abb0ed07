// Failures that reach no sender, so that no step's own answer shows them.
import { redeliveriesAfter } from '../../automation/driver.js';
import type { ListedFault } from '../../automation/faults.js';
import type { StoryHistory } from '../../automation/history.js';
import { thrownAt } from '../../automation/thrown-place.js';
import { eventsOf, laneOf } from '../../framework/paths.js';
import { isSettlement, type Delivery } from '../../framework/state/launches.js';
import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import { expectationsOf, subjectsOf } from '../../scenario-format/steps.js';
import { canMean } from '../../scenario-format/wildcards.js';

/** The instances, as the steps name them, that are expected to fail. */
export function failingInstances(steps: Step[]): string[] {
  const subjects = subjectsOf(steps);
  const named = steps.flatMap((step, index) =>
    expectationsOf(step).flatMap(({ instance = subjects[index], fails, state }) =>
      fails || state === 'failed' ? (instance ?? []) : [],
    ),
  );
  return [...new Set(named)];
}

const isExpectedToFail = (lane: string, failing: string[]): boolean =>
  failing.some((instance) => canMean(instance, lane));

/** Whether a redelivered intent's instance was then stopped, as a parent that starts again may do to its child. */
function wasStopped(history: StoryHistory, { seq, path }: Delivery): boolean {
  const ending = eventsOf(laneOf(path), history.since(seq))
    .filter((event) => event.kind === 'instance')
    .find(({ reason }) => reason);
  return ending !== undefined && ending.reason !== 'failed' && ending.reason !== 'exited';
}

/**
 * How the intents went that a restart or resume delivered again after `since`: a failure that the steps
 * do not expect, or else whether any is `awaited`.
 */
export function judgeRedeliveries(
  history: StoryHistory,
  since: number,
  steps: Step[],
): Mismatch | 'awaited' | null {
  const failing = failingInstances(steps);
  const redeliveries = redeliveriesAfter(history, since).filter(
    ({ path }) => !isExpectedToFail(laneOf(path), failing),
  );
  for (const redelivery of redeliveries) {
    const result = history.resultOf(redelivery);
    if (!result?.error || wasStopped(history, redelivery)) continue;
    const { status, message } = result.error;
    return {
      message: `${laneOf(result.path)} failed with ${status} when it got its intent again: ${message}${thrownAt(result)}`,
      expected: 'OK',
      actual: status,
      seq: redelivery.seq,
    };
  }
  return redeliveries.some((redelivery) => !history.resultOf(redelivery)) ? 'awaited' : null;
}

/** A step or a module saw that this lane had crashed, once the story had reached `seq`. */
export interface ExpectedCrash {
  lane: string;
  seq: number;
}

const CRASH_STATUSES = ['MODULE_EXITED', 'LAUNCH_FAILED', 'LAUNCH_TIMEOUT', 'LIMIT_EXCEEDED'];

export function expectsCrash({ fails, state }: Expectation): boolean {
  return state === 'failed' || CRASH_STATUSES.includes(fails ?? '');
}

const isCrash = ({ event, excuse }: ListedFault): boolean =>
  event.kind === 'instance' && event.state === 'failed' && excuse !== 'console';

/** Whether it is the failure of an intent that a module sent, so that the module was told and could deal with it. */
function reachedParent(history: StoryHistory, { event }: ListedFault): boolean {
  const delivery = isSettlement(event) && event.error ? history.deliveryOf(event) : undefined;
  return (delivery?.kind === 'intent' || delivery?.kind === 'ask') && delivery.from.length > 0;
}

/** The first crash that the steps neither caused nor expect, and that no module was told of. */
export function findCrash(history: StoryHistory, expected: ExpectedCrash[]): Mismatch | null {
  const crashes = history.faults.filter(isCrash);
  const noticed = [...expected, ...history.faults.filter((fault) => reachedParent(history, fault))];
  // A resume delivers the same intent again, so the same crash is expected again. A crash after a new intent is not.
  const covers = ({ lane, seq }: ExpectedCrash, crash: ListedFault): boolean => {
    const seen = crashes.filter((one) => one.lane === lane && one.seq <= seq).at(-1);
    if (lane !== crash.lane || !seen || seen.seq > crash.seq) return false;
    const until = Math.max(seq, crash.seq);
    return !history
      .since(seen.seq)
      .some((event) => event.seq <= until && event.kind === 'intent' && laneOf(event.path) === lane);
  };
  const crash = crashes.find((one) => !noticed.some((notice) => covers(notice, one)));
  if (!crash) return null;
  const { lane, error, event, seq } = crash;
  const message =
    `${lane} crashed, and no step expects "state: failed" of it. ${error?.message ?? ''}`.trim();
  return { message: message + thrownAt(event), expected: 'running', actual: 'failed', seq };
}

/** A refusal, which a module may well have dealt with, counts only if it is recent. */
function mayExplainMismatch(fault: ListedFault, isRecent: boolean): boolean {
  const { event, excuse } = fault;
  if (event.kind === 'instance') return isCrash(fault);
  // It fails a run by itself, or else it is waived or was not drawn.
  if (event.kind === 'page-fault') return false;
  // An agent's refusal is an answer like any other, so the step's own mismatch may be accepted.
  if (excuse === 'refusal') return false;
  return isSettlement(event) ? excuse !== 'interrupted' : isRecent;
}

/** The first crash or error that no step expects: the likely cause of a wrong value that follows it. */
export function findFault(history: StoryHistory, since: number, failing: string[]): Mismatch | null {
  for (const fault of history.faults) {
    const { event, error } = fault;
    const isRecent = event.seq > since;
    if (!error || !('path' in event) || !mayExplainMismatch(fault, isRecent)) continue;
    // A failure that a parent passes on is expected of the parent.
    if (event.path.some((_, depth) => isExpectedToFail(laneOf(event.path.slice(0, depth + 1)), failing)))
      continue;
    const what = event.kind === 'instance' ? 'crashed' : `failed with ${error.status}`;
    return {
      message: `${isRecent ? '' : 'In an earlier step, '}${laneOf(event.path)} ${what}: ${error.message}${thrownAt(event)}`,
      seq: isSettlement(event) ? event.settles : event.seq,
    };
  }
  return null;
}
