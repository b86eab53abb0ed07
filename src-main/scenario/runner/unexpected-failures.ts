// Failures that reach no sender, so that no step's own answer shows them.
import { latestAnswer } from '../../automation/answers.js';
import { matches } from '../../automation/match.js';
import { thrownAt } from '../../automation/thrown-place.js';
import { laneOf } from '../../framework/paths.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import { expectationsOf, subjectOf } from '../../scenario-format/steps.js';
import { ANY, REFERENCE } from '../../scenario-format/variables.js';
import { expectedText } from '../../scenario-format/wildcards.js';

/** The lanes of which some steps say that they fail. */
function failingLanes(steps: Step[]): { has(lane: string): boolean } {
  const lanes = new Set<string>();
  let subject: string | undefined;
  for (const step of steps) {
    subject = subjectOf(step) ?? subject;
    for (const { instance = subject, fails, state } of expectationsOf(step))
      if (instance !== undefined && (fails || state === 'failed')) lanes.add(instance);
  }
  // Any variable that is still in a name stands for a part of it that is made anew in each run.
  const patterns = [...lanes].map((lane) =>
    expectedText(
      lane.replace(REFERENCE, () => ANY),
      new Map(),
    ),
  );
  return { has: (lane) => lanes.has(lane) || patterns.some((pattern) => matches(pattern, lane)) };
}

/**
 * How the intents went that a restart or resume delivered again after `since`: a failure that the steps
 * do not expect, or else whether any is `awaited`. Only those count that had succeeded the time before.
 */
export function judgeRedeliveries(
  events: StoryEvent[],
  since: number,
  steps: Step[],
): Mismatch | 'awaited' | null {
  const before = events.filter(({ seq }) => seq <= since);
  const expected = failingLanes(steps);
  let awaited = false;
  for (const event of events) {
    if (event.seq <= since || event.kind !== 'redelivery') continue;
    const lane = laneOf(event.path);
    if (expected.has(lane) || latestAnswer(lane, before).result === undefined) continue;
    const answer = events.find((later) => later.kind === 'result' && later.settles === event.seq);
    awaited ||= !answer;
    // A parent that starts again may replace or remove its child before that has answered.
    const ending = events.find(
      (later) =>
        later.seq > event.seq && later.kind === 'instance' && laneOf(later.path) === lane && later.reason,
    );
    const wasStopped =
      ending?.kind === 'instance' && ending.reason !== 'failed' && ending.reason !== 'exited';
    if (answer?.kind !== 'result' || !answer.error || wasStopped) continue;
    const { status, message } = answer.error;
    return {
      message: `${lane} failed with ${status} when it got its intent again: ${message}${thrownAt(answer)}`,
      expected: 'OK',
      actual: status,
      seq: event.seq,
    };
  }
  return awaited ? 'awaited' : null;
}

/** A step saw this lane crashed, or its intent failed by a crash, once the story had reached `seq`. */
export interface ExpectedCrash {
  lane: string;
  seq: number;
}

const CRASH_STATUSES = ['MODULE_EXITED', 'LAUNCH_FAILED', 'LAUNCH_TIMEOUT', 'LIMIT_EXCEEDED'];

export function expectsCrash({ fails, state }: Expectation): boolean {
  return state === 'failed' || CRASH_STATUSES.includes(fails ?? '');
}

/** The numbers of the crashes that a step expected, or that a module was told of and could deal with. */
function heededCrashes(events: StoryEvent[], expected: ExpectedCrash[]): Set<number | undefined> {
  const heeded = new Set<number | undefined>();
  const sentByModules = new Set<number>();
  /** For each lane, its crash, until a new intent begins another life. */
  const crashes = new Map<string, number>();
  for (const event of events) {
    const lane = 'path' in event ? laneOf(event.path) : '';
    if (event.kind === 'intent') {
      crashes.delete(lane);
      if (event.from.length > 0) sentByModules.add(event.seq);
    } else if (event.kind === 'instance' && event.state === 'failed') {
      // A resume gives it the same intent again, and so the same crash.
      if (crashes.has(lane) && heeded.has(crashes.get(lane))) heeded.add(event.seq);
      if (!event.byConsole) crashes.set(lane, event.seq);
    } else if (event.kind === 'result' && event.error && sentByModules.has(event.settles))
      heeded.add(crashes.get(lane));
    for (const step of expected) if (step.seq === event.seq) heeded.add(crashes.get(step.lane));
  }
  return heeded;
}

/** A crash that the steps neither caused nor expect, and that no module was told of. */
export function findCrash(events: StoryEvent[], expected: ExpectedCrash[]): Mismatch | null {
  const heeded = heededCrashes(events, expected);
  for (const event of events) {
    if (event.kind !== 'instance' || event.state !== 'failed' || event.byConsole || heeded.has(event.seq))
      continue;
    return {
      message:
        `${laneOf(event.path)} crashed, and no step expects "state: failed" of it. ${event.error?.message ?? ''}`.trim() +
        thrownAt(event),
      expected: 'running',
      actual: 'failed',
      seq: event.seq,
    };
  }
  return null;
}

function describeFault(event: StoryEvent, isRecent: boolean): string | undefined {
  if (event.kind === 'instance' && event.state === 'failed' && !event.byConsole)
    return `crashed: ${event.error?.message ?? ''}`;
  // An instance that ends with work unanswered has an event of its own, which says whether that was a crash.
  if (event.kind === 'result' && event.error && event.error.status !== 'MODULE_EXITED')
    return `failed with ${event.error.status}: ${event.error.message}`;
  if (isRecent && (event.kind === 'rejected' || event.kind === 'threw' || event.kind === 'link-refused'))
    return `failed with ${event.error.status}: ${event.error.message}`;
  return undefined;
}

/**
 * The first crash or error that no step expects: the likely cause of a wrong value that follows it.
 * A refusal, which a module may well have dealt with, counts only if it came after `since`.
 */
export function findFault(events: StoryEvent[], since: number, steps: Step[]): Mismatch | null {
  const expected = failingLanes(steps);
  for (const event of events) {
    const words = describeFault(event, event.seq > since);
    if (words === undefined || !('path' in event)) continue;
    // A failure that a parent passes on is expected of the parent.
    if (event.path.some((_, depth) => expected.has(laneOf(event.path.slice(0, depth + 1))))) continue;
    const when = event.seq > since ? '' : 'In an earlier step, ';
    return {
      message: `${when}${laneOf(event.path)} ${words}${thrownAt(event)}`,
      seq: event.kind === 'result' ? event.settles : event.seq,
    };
  }
  return null;
}
