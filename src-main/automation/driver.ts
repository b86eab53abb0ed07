// Carries out a step, for scenarios, the explorer and Playwright tests. Each decides how long to wait for the answer.
import { agentNameOf } from '../common/agent-lanes.js';
import { didYouMean } from '../common/text/nearest.js';
import { laneOf } from '../framework/paths.js';
import { failureOf, type Failure, type Status } from '../protocol/errors.js';
import type { EventOf } from '../protocol/schemas/events.js';
import type { Mismatch } from '../protocol/schemas/scenarios.js';
import type { Json } from '../protocol/values.js';
import type { Step } from '../scenario-format/definition.js';
import { holdersOf, namedBy, subjectOf } from '../scenario-format/steps.js';
import { expectedText, type Variables } from '../scenario-format/wildcards.js';
import { latestAnswer, type Answer } from './answers.js';
import type { StoryHistory } from './history.js';
import { BEGINNING, stateOf, type Mark, type Observer } from './observer.js';
import { poll } from './poll.js';
import { actionOf } from './steps/index.js';
import type { Finders, Prepared } from './steps/kind.js';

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

/** The names in a step that have a wildcard. */
export function findersOf(written: Step, variables: Variables): Finders {
  const [lane, label, ...within] = [
    namedBy(written, 'instance'),
    namedBy(written, 'control'),
    ...holdersOf(written),
  ]
    .map((name) => expectedText(name ?? '', variables))
    .map((name) => (typeof name === 'string' ? undefined : name));
  return { lane, label, within };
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

/** Why a step cannot act on an instance yet, if it cannot. */
async function whyNotThere(
  lane: string,
  needsRunning: boolean,
  { call, story }: Observer,
): Promise<Mismatch | undefined> {
  const { instances, events } = await call('story.get', { story });
  const instance = instances.find((one) => one.lane === lane);
  // The story need not have met an agent for a step to write its links.
  if (!needsRunning && agentNameOf(lane) !== undefined) return undefined;
  if (instance && !instance.removed && (!needsRunning || instance.state === 'running')) return undefined;
  const lanes = instances.map((other) => other.lane);
  const actual = stateOf(instance);
  const message = `${lane} is ${actual}, so the step cannot be carried out.${instance ? '' : didYouMean(lane, lanes)}`;
  return { message, expected: 'running', actual, seq: events || null };
}

/** Like a person, it waits for the step's instance and its control to be there. Then it sends the step. */
export async function startStep(
  step: Step,
  observer: Observer,
  { giveUp = () => true, isAbandoned, saved = new Map(), finders = {} }: StartOptions = {},
): Promise<StartedStep | { missing: Mismatch }> {
  const action = actionOf(step);
  if (!action) throw new Error('The step has no action.');
  let lane = namedBy(step, 'instance');
  const prepare = async (): Promise<Prepared> => {
    if (finders.lane) lane = (await observer.lanesLike(finders.lane)).at(-1) ?? namedBy(step, 'instance');
    const missing = lane !== undefined && (await whyNotThere(lane, action.kind.needsRunning, observer));
    if (missing) return { missing };
    return action.kind.prepare(action.given, { observer, lane: lane ?? '', finders, saved });
  };
  const prepared = await poll(prepare, (one) => 'act' in one, giveUp);
  if ('missing' in prepared) return prepared;
  // If the story is gone, the step itself says so.
  const since = await observer.mark().catch(() => BEGINNING);
  const answered = isAbandoned?.()
    ? Promise.resolve({})
    : prepared.act().then((answer) => answer ?? { result: null });
  return { lane: subjectOf(step, lane) ?? '', since, answered };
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
