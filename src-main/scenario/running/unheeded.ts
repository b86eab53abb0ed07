// Failures that reach no sender, so that no step's own answer shows them.
import { laneOf } from '../../framework/paths.js';
import type { StoryEvent } from '../../protocol/events.js';
import type { Mismatch } from '../../protocol/scenarios.js';
import type { Step } from '../reading/definition.js';
import { expectationsOf, subjectOf } from '../reading/steps.js';
import { latestAnswer } from './answers.js';

/** The lanes of which some steps say that they fail. */
function failingLanes(steps: Step[]): Set<string | undefined> {
  const lanes = new Set<string | undefined>();
  let subject: string | undefined;
  for (const step of steps) {
    subject = subjectOf(step) ?? subject;
    for (const { instance = subject, fails, state } of expectationsOf(step))
      if (fails || state === 'failed') lanes.add(instance);
  }
  return lanes;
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
      message: `${lane} failed with ${status} when it got its intent again: ${message}`,
      expected: 'OK',
      actual: status,
      seq: event.seq,
    };
  }
  return awaited ? 'awaited' : null;
}

/** A crash that the steps neither caused nor expect, and that no module was told of and could deal with. */
export function findCrash(events: StoryEvent[], steps: Step[]): Mismatch | null {
  const excused = failingLanes(steps);
  const sentByModules = new Set(
    events.flatMap((event) => (event.kind === 'intent' && event.from.length > 0 ? [event.seq] : [])),
  );
  for (const event of events)
    if (event.kind === 'result' && event.error && sentByModules.has(event.settles))
      excused.add(laneOf(event.path));
  for (const event of events) {
    if (event.kind !== 'instance' || event.state !== 'failed' || event.byConsole) continue;
    const lane = laneOf(event.path);
    if (excused.has(lane)) continue;
    return {
      message:
        `${lane} crashed, and no step expects "state: failed" of it. ${event.error?.message ?? ''}`.trim(),
      expected: 'running',
      actual: 'failed',
      seq: event.seq,
    };
  }
  return null;
}
