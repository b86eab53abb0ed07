// Reads from a story each thing that a claim is about, beside what is claimed of it.
import { deliveriesTo, type Answer } from '../../automation/answers.js';
import { firstDifference, matches, type TextPattern } from '../../automation/match.js';
import type { Mark, Observer } from '../../automation/observer.js';
import {
  isSameLine,
  linesOf,
  markLines,
  pagesOf,
  shownLine,
  viewLines,
  type ViewLine,
} from '../../automation/view-lines.js';
import { toList } from '../../common/collections.js';
import { didYouMean } from '../../common/text/nearest.js';
import { visibleText } from '../../common/text/terminal-text.js';
import { plural, quote } from '../../common/text/words.js';
import type { Path } from '../../diagnostics/source.js';
import { shortNames } from '../../manifest/naming.js';
import { failureOf } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { MarkedLine } from '../../protocol/schemas/scenarios.js';
import type { InstanceDescription } from '../../protocol/schemas/stories.js';
import type { Claim } from './claims.js';

export interface Subject {
  lane: string;
  since: Mark;
  /** The step's own answer; without it, that of the latest intent to the lane is meant. */
  answer?: Answer;
  /** A handler answers the step, so no other intent's result can stand in for its own. */
  answered?: boolean;
  /** The step does not wait for its handler, so a view counts even if another has replaced it since. */
  fleeting?: boolean;
}

export interface Seen {
  /** The lane's own, since the action began. */
  events: StoryEvent[];
  instance: InstanceDescription | undefined;
  answer: Answer;
}

export interface Reading {
  what: string;
  wanted: unknown;
  actual: unknown;
  /** Where the two differ; undefined if they do not. */
  difference: string | undefined;
  reason?: string;
  lines?: MarkedLine[];
  /** The opposite is not shown either: the answer is still `awaited`, or what was asked about is `unreadable`. */
  doubt?: 'awaited' | 'unreadable';
}

export interface Observation extends Reading {
  /** The part of the claim that it is about. */
  key: Path;
  /** The event that made it as it is, if one has since the action began. */
  at: number | undefined;
}

const WITHIN_PAGE =
  "Text within its page is not read. Expect the page's data instead, or test the page in a browser.";

/** What is not there matches nothing, not even a matcher such as `expect.not.objectContaining`. */
function compared(what: string, wanted: unknown, actual: unknown): Reading {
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

export async function* observe(
  observer: Observer,
  claim: Claim,
  subject: Subject,
  seen: Seen,
): AsyncGenerator<Observation> {
  const { fails, outcome, module, process, state, result, intents } = claim;
  const { events, instance, answer } = seen;
  const { lane, since } = subject;
  const of = (key: Path, kinds: StoryEvent['kind'][], reading: Reading): Observation => {
    const about = events.filter(
      (event) =>
        kinds.includes(event.kind) &&
        (event.kind !== 'link' || (event.name === key[1] && event.own === (key[0] === 'ownLinks'))),
    );
    return { ...reading, key, at: about.at(-1)?.seq };
  };

  const status = answer.error?.status ?? (answer.result === undefined ? undefined : 'OK');
  if (fails) yield of(['fails'], ['result', 'rejected'], compared('the status', fails, status));
  if (outcome)
    yield of(['outcome'], ['intent', 'rejected'], compared('the outcome', outcome, answer.outcome));
  if (module !== undefined) {
    const difference = instance && isNamed(instance.url, module) ? undefined : '';
    yield of(['module'], ['intent'], {
      what: 'the module',
      wanted: module,
      actual: instance?.moduleName,
      difference,
    });
  }
  const actualState = instance?.removed ? 'removed' : (instance?.state ?? 'absent');
  if (state) yield of(['state'], ['instance', 'removed'], compared('the state', state, actualState));
  const life = instance?.lives.at(-1);
  const isNew = life !== undefined && life.from > since.seq;
  const ageIfLive = isNew ? 'new' : 'same';
  const age = life?.to === null ? ageIfLive : undefined;
  if (process) yield of(['process'], ['intent'], compared('the process', process, age));
  if (intents) {
    const received = deliveriesTo(lane, events).map((event) => observer.spelledOut(event));
    yield of(
      ['intents'],
      ['intent'],
      compared('intents', intents, instance && (await Promise.all(received))),
    );
  }
  if (result !== undefined) {
    const doubt = answer.result === undefined && !answer.error ? 'awaited' : undefined;
    yield of(['result'], ['result'], { ...compared('result', result, answer.result), doubt });
  }
  for (const key of ['links', 'ownLinks'] as const)
    for (const [name, wanted] of Object.entries(claim[key] ?? {}))
      yield of([key, name], ['link'], await observeLink(observer, lane, name, key === 'ownLinks', wanted));
  if (claim.view) yield of(['view'], ['view'], await observeView(observer, subject, seen, claim.view));
  for (const [id, wanted] of Object.entries(claim.pages ?? {}))
    yield of(['pages', id], ['view'], await observePage(observer, lane, id, wanted));
  for (const key of ['text', 'line', 'pattern'] as const)
    for (const [index, wanted] of toList(claim[key] ?? []).entries()) {
      const view = await observer.view(lane);
      const actual = linesOf(view);
      const holds = key === 'text' ? holdsText(actual, wanted) : actual.some((line) => matches(wanted, line));
      yield of([key, index], ['view'], {
        what: "the view's text",
        wanted,
        actual,
        difference: holds ? undefined : '',
        ...(!holds &&
          pagesOf(view).length > 0 && {
            reason: WITHIN_PAGE,
            doubt: actual.length === 0 ? 'unreadable' : undefined,
          }),
      });
    }
  for (const [index, wanted] of toList(claim.log ?? []).entries())
    yield of(['log', index], [], await observeLog(observer, subject, wanted));
}

async function observeView(
  observer: Observer,
  { lane, fleeting }: Subject,
  { events, instance }: Seen,
  wanted: ViewLine<TextPattern>[],
): Promise<Reading> {
  const now = viewLines(await observer.view(lane));
  const earlier = fleeting
    ? events.flatMap((event) => (event.kind === 'view' ? [viewLines(event.view)] : []))
    : [];
  const holds = [now, ...earlier].some(
    (lines) =>
      lines.length === wanted.length && wanted.every((line, index) => isSameLine(line, lines[index])),
  );
  const inWords = ({ kind, text }: ViewLine): string => `${kind}: ${text}`;
  return {
    what: 'the view',
    wanted: wanted.map(shownLine).map(inWords),
    actual: instance && now.map(inWords),
    ...(holds && instance
      ? { difference: undefined }
      : { difference: '', lines: instance && markLines(wanted, now) }),
  };
}

async function observeLink(
  observer: Observer,
  lane: string,
  name: string,
  own: boolean,
  wanted: unknown,
): Promise<Reading> {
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

async function observePage(observer: Observer, lane: string, id: string, wanted: unknown): Promise<Reading> {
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
): Promise<Reading> {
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
