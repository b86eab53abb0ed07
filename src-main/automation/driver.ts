// Carries out a step, for scenarios, the explorer and Playwright tests. Each decides how long to wait for the answer.
import { laneOf } from '../framework/paths.js';
import { failureOf, type Failure, type Status } from '../protocol/errors.js';
import type { EventOf } from '../protocol/schemas/events.js';
import type { Mismatch } from '../protocol/schemas/scenarios.js';
import type { Json } from '../protocol/values.js';
import type { Step } from '../scenario-format/definition.js';
import { subjectOf } from '../scenario-format/steps.js';
import { prepare, type Finders } from './actions.js';
import { latestAnswer, type Answer } from './answers.js';
import type { StoryHistory } from './history.js';
import { BEGINNING, type Mark, type Observer } from './observer.js';
import { retry } from './retry.js';

/** These reach no module, so they are known at once, even to a sender that does not wait. */
const REFUSALS: Status[] = [
  'INVALID_COMMAND',
  'NO_MODULES_FOUND',
  'UNKNOWN_HANDLER',
  'INVALID_MOD',
  'TYPE_MISMATCH',
  'LIMIT_EXCEEDED',
];

export const isRefusal = ({ status }: Failure): boolean => REFUSALS.includes(status);

export interface StartedStep {
  /** The instance that it acts on. */
  lane: string;
  /** Where the story was before it. */
  since: Mark;
  /** Rejects if the step fails. */
  answered: Promise<Answer>;
}

export interface StartOptions {
  /** Whether to stop waiting for the step's instance and control. By default they must be there at once. */
  giveUp?: () => boolean | Promise<boolean>;
  /** If so by the time the step could be done, it is not. */
  isAbandoned?: () => boolean;
  /** Takes the variables that the step makes. */
  saved?: Map<string, Json>;
  finders?: Finders;
}

/** Waits for what a step acts on, and sends it. */
export async function startStep(
  step: Step,
  observer: Observer,
  { giveUp = () => true, isAbandoned, saved = new Map(), finders }: StartOptions = {},
): Promise<StartedStep | { missing: Mismatch }> {
  let prepared = await prepare(step, observer, saved, finders);
  if ('missing' in prepared && !(await giveUp()))
    await retry(async () => {
      prepared = await prepare(step, observer, saved, finders);
      return 'missing' in prepared || null;
    }, giveUp);
  if ('missing' in prepared) return prepared;
  // If the story is gone, the step itself says so.
  const since = await observer.mark().catch(() => BEGINNING);
  const answered = isAbandoned?.() ? Promise.resolve({}) : prepared.act();
  return { lane: prepared.lane ?? subjectOf(step) ?? '', since, answered };
}

/** For a call that is not waited for: rejects if it is refused, and otherwise resolves without its answer. */
export async function unlessRefused(answered: Promise<unknown>, observer: Observer): Promise<void> {
  const refusal = answered.catch((error: unknown) => {
    if (isRefusal(failureOf(error))) throw error;
  });
  // A refusal needs no handler, so it is answered before a call that was made after it.
  await Promise.race([refusal, observer.mark()]);
}

/** The intents that a restart or a resume has delivered again after `seq`, of those that had succeeded before. */
export function redeliveriesAfter(history: StoryHistory, seq: number): EventOf<'redelivery'>[] {
  const before = history.events.filter((event) => event.seq <= seq);
  return history
    .since(seq)
    .filter((event) => event.kind === 'redelivery')
    .filter(({ path }) => latestAnswer(laneOf(path), before).result !== undefined);
}
