import { toList } from '../../common/collections.js';
import { didYouMean } from '../../common/nearest.js';
import { visibleText } from '../../common/terminal-text.js';
import { plural, quote } from '../../common/words.js';
import { laneOf } from '../../framework/paths.js';
import { shortNames } from '../../manifest/naming.js';
import { failureOf } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/events.js';
import type { Mismatch } from '../../protocol/scenarios.js';
import type { InstanceDescription } from '../../protocol/stories.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation } from '../reading/definition.js';
import { deliveriesTo, latestAnswer, type Answer } from './answers.js';
import {
  departures,
  describeExpected,
  firstDifference,
  matches,
  type AsymmetricMatcher,
} from './difference.js';
import type { Mark, Observer } from './observer.js';
import { linesOf, pagesOf } from './view-text.js';

/** Part of a line, or a test of a whole one. */
export type TextPattern = string | RegExp | AsymmetricMatcher;

/** An expectation. Unlike a file, a test can put a RegExp or a matcher in the place of any value. */
export interface Claim extends Omit<
  Expectation,
  'module' | 'result' | 'links' | 'ownLinks' | 'pages' | 'text' | 'log'
> {
  module?: TextPattern;
  result?: unknown;
  links?: Record<string, unknown>;
  ownLinks?: Record<string, unknown>;
  pages?: Record<string, unknown>;
  text?: TextPattern | TextPattern[];
  log?: TextPattern | TextPattern[];
}

export interface Finding extends Mismatch {
  /** The opposite is not shown either: the answer is still `awaited`, or what was asked about is `unreadable`. */
  doubt?: 'awaited' | 'unreadable';
}

export interface Subject {
  lane: string;
  since: Mark;
  /** The step's own answer; without it, that of the latest intent to the lane is meant. */
  answer?: Answer;
  /** A handler answers the step, so no other intent's result can stand in for its own. */
  answered?: boolean;
}

/** Says that the story has no such lane, and which one may be meant. */
export async function describeAbsence({ call, story }: Observer, lane: string): Promise<string> {
  const lanes = (await call('story.get', { story })).instances.map((other) => other.lane);
  return `The story has no instance ${quote(lane)}.${didYouMean(lane, lanes)}`;
}

/** The first way in which the story is not, at this moment, as claimed; or null. */
export async function findMismatch(
  observer: Observer,
  claim: Claim,
  subject: Subject,
): Promise<Finding | null> {
  const { lane, since } = subject;
  const events = await observer.eventsSince(since);
  const instance = await observer.instance(lane);
  const latest = latestAnswer(lane, events);
  const answer: Answer = { ...(subject.answered ? { outcome: latest.outcome } : latest), ...subject.answer };
  const own = events.filter((event) => 'path' in event && laneOf(event.path) === lane);
  const seq =
    (own.filter(({ kind }) => kind === 'intent' || kind === 'rejected').at(-1) ?? own.at(-1) ?? events.at(-1))
      ?.seq ?? null;

  const seen = { events, instance, answer };
  for await (const { what, wanted, actual, difference, doubt, reason } of observe(
    observer,
    claim,
    subject,
    seen,
  )) {
    if (difference === undefined) continue;
    const why = answer.error
      ? `It failed with ${answer.error.status}: ${answer.error.message}`
      : instance || !lane
        ? undefined
        : await describeAbsence(observer, lane);
    return {
      message: [`${lane || 'The step'}: ${what}${difference} is not as expected.`, instance && reason, why]
        .filter(Boolean)
        .join(' '),
      expected: describeExpected(wanted),
      actual: actual as Json | undefined,
      changes: difference ? departures(wanted, actual) : undefined,
      seq,
      doubt,
    };
  }
  return null;
}

interface Seen {
  events: StoryEvent[];
  instance: InstanceDescription | undefined;
  answer: Answer;
}

interface Observation extends Pick<Finding, 'doubt'> {
  what: string;
  wanted: unknown;
  actual: unknown;
  /** Where the two differ; undefined if they do not. */
  difference: string | undefined;
  reason?: string;
}

/** What is not there matches nothing, not even a matcher such as `expect.not.objectContaining`. */
function compared(what: string, wanted: unknown, actual: unknown): Observation {
  return { what, wanted, actual, difference: actual === undefined ? '' : firstDifference(wanted, actual) };
}

function holdsText(lines: string[], wanted: TextPattern): boolean {
  if (typeof wanted === 'string') return lines.length > 0 && lines.join('\n').includes(wanted);
  // Such as `expect.not.stringContaining`, which one harmless line would otherwise satisfy.
  if ('inverse' in wanted && wanted.inverse === true)
    return lines.length > 0 && lines.every((line) => matches(wanted, line));
  const spansLines = wanted instanceof RegExp && (wanted.dotAll || wanted.source.includes('\\n'));
  return (
    lines.some((line) => matches(wanted, line)) ||
    (spansLines && lines.length > 1 && matches(wanted, lines.join('\n')))
  );
}

export function isNamed(url: string, wanted: TextPattern): boolean {
  return [url, ...shortNames(url)].some((name) => matches(wanted, name));
}

async function* observe(
  observer: Observer,
  {
    fails,
    outcome,
    module,
    process,
    state,
    result,
    intents,
    links = {},
    ownLinks = {},
    pages = {},
    text = [],
    log = [],
  }: Claim,
  subject: Subject,
  { events, instance, answer }: Seen,
): AsyncGenerator<Observation> {
  const { lane, since } = subject;
  if (fails)
    yield compared(
      'the status',
      fails,
      answer.error?.status ?? (answer.result === undefined ? undefined : 'OK'),
    );
  if (outcome) yield compared('the outcome', outcome, answer.outcome);
  if (module !== undefined) {
    const difference = instance && isNamed(instance.url, module) ? undefined : '';
    yield { what: 'the module', wanted: module, actual: instance?.moduleName, difference };
  }
  if (state)
    yield compared('the state', state, instance?.removed ? 'removed' : (instance?.state ?? 'absent'));
  const life = instance?.lives.at(-1);
  if (process)
    yield compared(
      'the process',
      process,
      life?.to !== null ? undefined : life.from > since.seq ? 'new' : 'same',
    );
  if (intents) {
    const received = deliveriesTo(lane, events).map((event) => observer.spelledOut(event));
    yield compared('intents', intents, instance && (await Promise.all(received)));
  }
  if (result !== undefined) {
    const awaited = answer.result === undefined && !answer.error;
    yield { ...compared('result', result, answer.result), doubt: awaited ? 'awaited' : undefined };
  }
  for (const [name, wanted] of Object.entries(links)) yield observeLink(observer, lane, name, false, wanted);
  for (const [name, wanted] of Object.entries(ownLinks))
    yield observeLink(observer, lane, name, true, wanted);
  for (const [id, wanted] of Object.entries(pages)) yield observePage(observer, lane, id, wanted);
  for (const wanted of toList(text)) {
    const actual = linesOf(await observer.view(lane));
    yield { what: "the view's text", wanted, actual, difference: holdsText(actual, wanted) ? undefined : '' };
  }
  for (const wanted of toList(log)) yield observeLog(observer, subject, wanted);
}

async function observeLink(
  observer: Observer,
  lane: string,
  name: string,
  own: boolean,
  wanted: unknown,
): Promise<Observation> {
  const what = `${own ? 'ownLinks' : 'links'}.${name}`;
  try {
    const value = await observer.linkValue(lane, name, own);
    // An empty link reads as null, but holds nothing for a wildcard to match.
    return { ...compared(what, wanted, wanted === null ? (value ?? null) : value), actual: value ?? null };
  } catch (error) {
    const { status, message } = failureOf(error);
    // A removed instance has no links; a name that its module does not have is a slip.
    const doubt = status === 'INVALID_MOD' ? undefined : 'unreadable';
    return { ...compared(what, wanted, undefined), doubt, reason: message };
  }
}

async function observePage(
  observer: Observer,
  lane: string,
  id: string,
  wanted: unknown,
): Promise<Observation> {
  const pages = pagesOf(await observer.view(lane));
  const page = pages.find((block) => block.id === id);
  if (page) return compared(`pages.${id}`, wanted, page.data ?? null);
  const reason = `Its view has no page ${quote(id)}.${didYouMean(
    id,
    pages.map((block) => block.id),
  )}`;
  return { ...compared(`pages.${id}`, wanted, undefined), doubt: 'unreadable', reason };
}

async function observeLog(
  observer: Observer,
  { lane, since }: Subject,
  pattern: TextPattern,
): Promise<Observation> {
  const wanted =
    typeof pattern === 'string' ? pattern.split('\n').map(visibleText).join('\n') || pattern : pattern;
  const word = typeof wanted === 'string' && !wanted.includes('\n') ? wanted : undefined;
  const what = 'the log';
  if (holdsText(await observer.logs(lane, since, word), wanted))
    return { what, wanted, actual: wanted, difference: undefined };
  const { lines, dropped } = await observer.endOfLog(lane, since);
  return {
    what,
    wanted,
    actual: lines,
    difference: '',
    ...(dropped > 0 && {
      doubt: 'unreadable',
      reason: `${plural(dropped, 'line')} of it had to be dropped. Raise limits.logBytes in storyscope.json.`,
    }),
  };
}
