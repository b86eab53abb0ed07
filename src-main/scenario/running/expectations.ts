import { toList } from '../../common/collections.js';
import { didYouMean } from '../../common/nearest.js';
import { quote } from '../../common/words.js';
import { laneOf } from '../../framework/paths.js';
import { shortNames } from '../../manifest/naming.js';
import { failureOf, type Failure } from '../../protocol/errors.js';
import type { EventOf, StoryEvent } from '../../protocol/events.js';
import type { Mismatch } from '../../protocol/scenarios.js';
import type { InstanceDescription } from '../../protocol/stories.js';
import type { Json, Outcome } from '../../protocol/values.js';
import type { Expectation } from '../reading/definition.js';
import { firstDifference } from './difference.js';
import type { Mark, Observer } from './observer.js';
import { linesOf } from './view-text.js';

/** How an add, a tap or another action went. With neither result nor error, it is not answered yet. */
export interface Answer {
  outcome?: Outcome;
  result?: Json;
  error?: Failure;
}

export interface Subject {
  lane: string;
  since: Mark;
  /** The step's own answer; without it, that of the latest intent to the lane is meant. */
  answer?: Answer;
}

/** The deliveries to a lane among some events. A held intent counts once it is released. */
export function deliveriesTo(
  lane: string,
  events: StoryEvent[],
): EventOf<'intent' | 'redelivery' | 'released'>[] {
  return events
    .flatMap((event) =>
      (event.kind === 'intent' && !event.held) || event.kind === 'redelivery' || event.kind === 'released'
        ? [event]
        : [],
    )
    .filter(({ path }) => laneOf(path) === lane);
}

export function latestAnswer(lane: string, events: StoryEvent[]): Answer {
  const sent = events
    .filter(
      (event) =>
        ['intent', 'rejected', 'redelivery'].includes(event.kind) &&
        'path' in event &&
        laneOf(event.path) === lane,
    )
    .at(-1);
  if (sent?.kind === 'rejected') return { error: sent.error };
  const settled = events.find((event) => event.kind === 'result' && event.settles === sent?.seq);
  return {
    outcome: sent?.kind === 'intent' ? sent.outcome : undefined,
    ...(settled?.kind === 'result' && { result: settled.result, error: settled.error }),
  };
}

/** Whether a handler's answer is in, and is not the one expected. No waiting mends that. */
export function contradicts({ outcome, result, error }: Answer, expected: Expectation): boolean {
  if (error) return expected.fails !== undefined && expected.fails !== error.status;
  if (result === undefined) return false;
  return (
    expected.fails !== undefined ||
    (expected.outcome !== undefined && expected.outcome !== outcome) ||
    (expected.result !== undefined && firstDifference(expected.result, result) !== undefined)
  );
}

/** Says that the story has no such lane, and which one may be meant. */
export async function describeAbsence({ call, story }: Observer, lane: string): Promise<string> {
  const lanes = (await call('story.get', { story })).instances.map((other) => other.lane);
  return `The story has no instance ${quote(lane)}.${didYouMean(lane, lanes)}`;
}

/** The first way in which the story is not, at this moment, as expected; or null. */
export async function findMismatch(
  observer: Observer,
  expected: Expectation,
  subject: Subject,
): Promise<Mismatch | null> {
  const { lane, since } = subject;
  const events = await observer.eventsSince(since);
  const instance = await observer.instance(lane);
  const answer = { ...latestAnswer(lane, events), ...subject.answer };
  const own = events.filter((event) => 'path' in event && laneOf(event.path) === lane);
  const seq =
    (own.filter(({ kind }) => kind === 'intent' || kind === 'rejected').at(-1) ?? own.at(-1) ?? events.at(-1))
      ?.seq ?? null;

  for await (const [what, wanted, actual] of observations(observer, expected, subject, {
    events,
    instance,
    answer,
  })) {
    const difference = firstDifference(wanted, actual);
    if (difference === undefined) continue;
    const absent = instance || !lane ? '' : ` ${await describeAbsence(observer, lane)}`;
    const failed = answer.error ? ` It failed with ${answer.error.status}: ${answer.error.message}` : absent;
    return {
      message: `${lane || 'The step'}: ${what}${difference} is not as expected.${failed}`,
      expected: wanted as Json,
      actual: actual as Json | undefined,
      seq,
    };
  }
  return null;
}

interface Seen {
  events: StoryEvent[];
  instance: InstanceDescription | undefined;
  answer: Answer;
}

/** For each thing that is expected: its name, the expected value and the actual one. */
async function* observations(
  observer: Observer,
  expected: Expectation,
  { lane, since }: Subject,
  { events, instance, answer }: Seen,
): AsyncGenerator<[string, unknown, unknown]> {
  const {
    fails,
    outcome,
    module,
    process,
    state,
    result,
    intents,
    links = {},
    ownLinks = {},
    text = [],
    log = [],
  } = expected;
  if (fails)
    yield ['the status', fails, answer.error?.status ?? (answer.result === undefined ? undefined : 'OK')];
  if (outcome) yield ['the outcome', outcome, answer.outcome];
  if (module)
    yield [
      'the module',
      module,
      instance &&
        ([instance.url, ...shortNames(instance.url)].includes(module) ? module : instance.moduleName),
    ];
  if (state) yield ['the state', state, instance?.removed ? 'removed' : (instance?.state ?? 'absent')];
  const life = instance?.lives.at(-1);
  if (process)
    yield ['the process', process, life?.to !== null ? undefined : life.from > since.seq ? 'new' : 'same'];
  if (intents)
    yield [
      'intents',
      intents,
      instance && (await Promise.all(deliveriesTo(lane, events).map((event) => observer.spelledOut(event)))),
    ];
  if (result !== undefined) yield ['result', result, answer.result];

  for (const [kind, values] of [
    ['links', links],
    ['ownLinks', ownLinks],
  ] as const) {
    for (const [name, value] of Object.entries(values)) {
      yield [
        `${kind}.${name}`,
        value,
        await observer
          .link(lane, name, kind === 'ownLinks')
          .catch((error: unknown) => ({ error: failureOf(error).message })),
      ];
    }
  }
  const lines = toList(text).length > 0 ? linesOf(await observer.view(lane)) : [];
  for (const wanted of toList(text))
    yield ["the view's text", wanted, lines.some((line) => line.includes(wanted)) ? wanted : lines];
  for (const wanted of toList(log)) {
    const found = (await observer.logs(lane, since, wanted)).some((line) => line.includes(wanted));
    yield ['the log', wanted, found ? wanted : await observer.logs(lane, since)];
  }
}
