import { latestAnswer, type Answer } from '../../automation/answers.js';
import { departures, describeExpected, matches } from '../../automation/match.js';
import type { Observer } from '../../automation/observer.js';
import { answerWith, thrownAt } from '../../automation/thrown-place.js';
import { didYouMean } from '../../common/text/nearest.js';
import { quote, truncate } from '../../common/text/words.js';
import type { Path } from '../../diagnostics/source.js';
import { eventsOf } from '../../framework/paths.js';
import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import type { ExpectationKey } from '../../scenario-format/definition.js';
import { keysIn, type ResolvedExpectation } from './resolve.js';
import type { Observation, Situation, StoryProblem, Subject } from './kind.js';
import { kindOfExpectation } from './kinds/index.js';

export interface ExpectationMismatch extends Mismatch, Pick<Observation, 'doubt'> {
  /** The part of the expectation that does not hold. */
  key?: Path;
  /** The event that went wrong; undefined where the fault is that nothing happened. */
  at?: number;
}

/** With the part of the expectation that it is about. */
type Keyed<T> = T & { key: Path };

async function* observe(
  expectation: ResolvedExpectation,
  situation: Situation,
): AsyncGenerator<Keyed<Observation | StoryProblem>> {
  const observeKind = async <Key extends ExpectationKey>(key: Key): Promise<(Observation | StoryProblem)[]> =>
    kindOfExpectation(key).observe(expectation[key], situation);
  for (const key of keysIn(expectation))
    for (const observed of await observeKind(key))
      yield {
        ...observed,
        key: 'part' in observed && observed.part !== undefined ? [key, observed.part] : [key],
      };
}

/** Says that the story has no such lane, and which one may be meant. */
export async function describeAbsence(observer: Observer, lane: string): Promise<string> {
  const lanes = (await observer.instances()).map((other) => other.lane);
  return `The story has no instance ${quote(lane)}.${didYouMean(lane, lanes)}`;
}

async function situationOf(
  observer: Observer,
  subject: Subject,
): Promise<Situation & { lastSeq: number | null }> {
  const { lane, since } = subject;
  const all = await observer.eventsSince(since);
  const instance = await observer.instance(lane);
  const latest = latestAnswer(lane, all);
  const answer: Answer = { ...(subject.answered ? { outcome: latest.outcome } : latest), ...subject.answer };
  const events = eventsOf(lane, all);
  const sent = events.filter(({ kind }) => kind === 'intent' || kind === 'rejected').at(-1);
  const lastSeq = (sent ?? events.at(-1) ?? all.at(-1))?.seq ?? null;
  return { ...subject, observer, events, instance, answer, lastSeq };
}

/** What the story has in the place of the first thing that is expected, whether or not the two match. */
export async function actualValueOf(
  observer: Observer,
  expectation: ResolvedExpectation,
  subject: Subject,
): Promise<unknown> {
  for await (const observed of observe(expectation, await situationOf(observer, subject)))
    if ('actual' in observed) return observed.actual;
  return undefined;
}

/** The first way in which the story is not, at this moment, as expected; or null. */
export async function findMismatch(
  observer: Observer,
  expectation: ResolvedExpectation,
  subject: Subject,
): Promise<ExpectationMismatch | null> {
  return (await mismatchesOf(observer, expectation, subject).next()).value ?? null;
}

/** Every such way. */
export async function* mismatchesOf(
  observer: Observer,
  expectation: ResolvedExpectation,
  subject: Subject,
): AsyncGenerator<ExpectationMismatch, undefined> {
  const situation = await situationOf(observer, subject);
  const { lane, instance, answer, events, lastSeq } = situation;

  const mismatch = async (words: string, observation: Keyed<Observation>): Promise<ExpectationMismatch> => {
    const { key, at, wanted, actual, difference, lines, doubt, reason } = observation;
    let why: string | undefined;
    if (answer.error)
      why = `It failed with ${answer.error.status}: ${answer.error.message}${thrownAt(answerWith(events, answer.error))}`;
    else if (lane && !instance) why = await describeAbsence(observer, lane);
    return {
      message: [`${lane || 'The step'}: ${words}`, instance && reason, why].filter(Boolean).join(' '),
      expected: describeExpected(wanted),
      actual: actual as Json | undefined,
      changes: difference ? departures(wanted, actual) : undefined,
      lines,
      seq: lastSeq,
      doubt,
      key,
      at,
    };
  };

  for await (const observation of observe(expectation, situation)) {
    if ('message' in observation) yield { ...observation, at: observation.seq };
    else if (observation.difference !== undefined)
      yield mismatch(`${observation.what}${observation.difference} is not as expected.`, observation);
  }
  for await (const observation of observe(expectation.not ?? {}, situation)) {
    if ('message' in observation) continue;
    const { key, difference, doubt, what, wanted } = observation;
    // For an instance that does not exist `not` would always hold, so a misspelt path has to fail.
    if (difference !== undefined && instance && !doubt) continue;
    const words = difference === undefined ? describeForbidden(observation) : `${what} cannot be told.`;
    const denial = { ...observation, key: ['not', ...key], wanted: { not: wanted }, difference: '' };
    yield mismatch(words, denial);
  }
}

function describeForbidden({ key: [key], what, wanted, actual }: Keyed<Observation>): string {
  const shown = truncate(JSON.stringify(describeExpected(wanted)), 200);
  if (key === 'log') return `it printed ${shown}, which it must not.`;
  if (key !== 'text' && key !== 'line' && key !== 'pattern')
    return `${what} has ${shown}, which it must not.`;
  const line = (actual as string[]).find((one) =>
    key === 'text' && typeof wanted === 'string' ? one.includes(wanted) : matches(wanted, one),
  );
  return `the view shows ${line === undefined ? shown : quote(line)}, which it must not.`;
}
