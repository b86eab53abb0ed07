import { expect as base, type ExpectMatcherState, type MatcherReturnType } from '@playwright/test';
import { describeExpected, type TextPattern } from '../../automation/match.js';
import { BEGINNING } from '../../automation/observer.js';
import { plural, truncate } from '../../common/text/words.js';
import { STATUSES, type Status } from '../../protocol/errors.js';
import type { AddResult, Intent } from '../../protocol/values.js';
import type { ResolvedExpectation } from '../../scenario/expectations/resolve.js';
import { actualValueOf, findMismatch } from '../../scenario/expectations/expectations.js';
import type { Subject } from '../../scenario/expectations/kind.js';
import type { ExpectedTap } from '../../scenario/expectations/kinds/taps.js';
import type { LineKind } from '../../scenario-format/definition.js';
import type { InstanceHandle } from '../instance-handle.js';
import { withSecrets } from '../known-secrets.js';
import {
  isTextPattern,
  mustBeIndexed,
  mustBeKnownIfAgent,
  mustExist,
  requireInstance,
  requireIntent,
  requireIntents,
  requireLines,
  requireOneOf,
  requireOneText,
  requireTaps,
  requireText,
  warnOfTypos,
} from './argument-checks.js';
import { failedWith, receivedOnce } from './intent-checks.js';
import { pollMatcher, type Check, type Timing } from './poll-matcher.js';

type Outcome = Promise<MatcherReturnType>;

/** An intent, in which a RegExp or an asymmetric matcher may stand for any part. */
type ExpectedIntent = { [Key in keyof Intent]?: unknown } | Record<string, unknown>;

/** One thing that a view shows, such as `{ heading: 'Dinner' }`. */
type ExpectedLine = Partial<Record<LineKind, TextPattern>>;

const STATES = ['running', 'stopped', 'failed', 'removed', 'absent'] as const;

async function passes(state: ExpectMatcherState, given: unknown, check: Check, timing?: Timing): Outcome {
  const instance = requireInstance(given);
  if (state.isNot) await mustExist(instance);
  return pollMatcher(state, instance, check, timing);
}

async function meets(
  state: ExpectMatcherState,
  given: unknown,
  words: string,
  expectation: ResolvedExpectation,
  timing?: Timing,
): Outcome {
  const instance = requireInstance(given);
  if (state.isNot) requireOneText(expectation.text ?? expectation.log);
  const allowsAbsence = expectation.state === 'running' || expectation.state === 'absent';
  if (state.isNot && !allowsAbsence) await mustExist(instance);
  await mustBeKnownIfAgent(instance);
  if (state.isNot && typeof expectation.module === 'string')
    await mustBeIndexed(instance, expectation.module);
  const { observer, path: lane, driver } = instance;
  const subject = async (): Promise<Subject> => ({
    lane,
    since: expectation.intents ? await driver.latestAction : BEGINNING,
  });
  const expected = withSecrets(expectation);
  const check: Check = {
    words,
    look: async () => findMismatch(observer, expected, await subject()),
    actual: async () => actualValueOf(observer, expectation, await subject()),
  };
  return pollMatcher(state, instance, check, timing);
}

function hadOutcome(outcome: AddResult['outcome']): (instance: InstanceHandle, timing?: Timing) => Outcome {
  return function (this: ExpectMatcherState, instance, timing) {
    return meets(this, instance, `to have been ${outcome} by its latest intent`, { outcome }, timing);
  };
}

/** As JSON. It also refuses, before anything is looked at, a value that could match nothing or everything. */
function shown(expected: unknown): string {
  return expected instanceof RegExp
    ? String(expected)
    : truncate(JSON.stringify(describeExpected(expected)), 200);
}

/** Playwright's `expect`, with matchers for instances. They retry, and match values partially, as scenarios do. */
export const expect = base.extend({
  toHaveBeenLaunched: hadOutcome('launched'),
  toHaveBeenReused: hadOutcome('reused'),
  toHaveBeenReplaced: hadOutcome('replaced'),
  async toBeRunning(instance: InstanceHandle, module?: TextPattern | Timing, timing?: Timing): Outcome {
    if (!isTextPattern(module))
      return meets(this, instance, 'to be running', { state: 'running' }, module ?? timing);
    return meets(this, instance, `to be running ${shown(module)}`, { state: 'running', module }, timing);
  },
  async toHaveResult(instance: InstanceHandle, expected: unknown, timing?: Timing): Outcome {
    // A handler that returns nothing answers null.
    const result = expected ?? null;
    const words = `to have the result ${shown(result)} for its latest intent`;
    return meets(this, instance, words, { result }, timing);
  },
  async toHaveLink(
    instance: InstanceHandle,
    name: string,
    expected: unknown,
    options?: Timing & { own?: boolean },
  ): Outcome {
    const value = expected ?? null;
    const words = `to have ${shown(value)} in the link "${name}"`;
    const key = options?.own ? 'ownLinks' : 'links';
    return meets(this, instance, words, { [key]: { [name]: value } }, options);
  },
  async toShowText(instance: InstanceHandle, text: TextPattern, timing?: Timing): Outcome {
    return meets(this, instance, `to show ${shown(requireText(text))}`, { text }, timing);
  },
  async toShowView(instance: InstanceHandle, lines: ExpectedLine[], timing?: Timing): Outcome {
    const view = requireLines(lines);
    return meets(this, instance, `to show exactly ${plural(view.length, 'such line')}`, { view }, timing);
  },
  async toHavePageData(instance: InstanceHandle, page: string, expected: unknown, timing?: Timing): Outcome {
    const data = expected ?? null;
    const words = `to give ${shown(data)} to the page "${page}"`;
    return meets(this, instance, words, { pages: { [page]: data } }, timing);
  },
  async toHaveLogged(instance: InstanceHandle, log: TextPattern, timing?: Timing): Outcome {
    return meets(this, instance, `to have logged ${shown(requireText(log))}`, { log }, timing);
  },
  async toHaveReceivedIntent(instance: InstanceHandle, intent: ExpectedIntent, timing?: Timing): Outcome {
    const outcome = await passes(this, instance, receivedOnce(withSecrets(requireIntent(intent))), timing);
    if (this.isNot && !outcome.pass) await warnOfTypos(instance, intent);
    return outcome;
  },
  async toHaveJustReceived(instance: InstanceHandle, intents: ExpectedIntent[], timing?: Timing): Outcome {
    describeExpected(requireIntents(intents));
    // A misspelt path has received nothing either.
    if (intents.length === 0) await mustExist(requireInstance(instance));
    const words = `to have received ${plural(intents.length, 'such intent')} since the latest action`;
    return meets(this, instance, words, { intents }, timing);
  },
  async toHaveJustTapped(instance: InstanceHandle, taps: ExpectedTap[], timing?: Timing): Outcome {
    const words = `to have had ${plural(requireTaps(taps).length, 'such tap')} from its page since the latest action`;
    return meets(this, instance, words, { taps }, timing);
  },
  async toHaveFailed(instance: InstanceHandle, status?: Status | Timing, timing?: Timing): Outcome {
    return typeof status === 'string'
      ? passes(this, instance, failedWith(requireOneOf(status, STATUSES)), timing)
      : passes(this, instance, failedWith(undefined), status ?? timing);
  },
  async toHaveState(instance: InstanceHandle, state: (typeof STATES)[number], timing?: Timing): Outcome {
    return meets(this, instance, `to be ${state}`, { state: requireOneOf(state, STATES) }, timing);
  },
});
