import { expect as base, type ExpectMatcherState, type MatcherReturnType } from '@playwright/test';
import { truncate } from '../common/words.js';
import { failureOf } from '../protocol/errors.js';
import { type Intent, type Json } from '../protocol/values.js';
import { describeMismatch } from '../scenario/reports/summary.js';
import { deliveriesTo } from '../scenario/running/answers.js';
import { describeExpected, matches } from '../scenario/running/difference.js';
import {
  findMismatch,
  type Claim,
  type Finding,
  type TextPattern,
} from '../scenario/running/expectations.js';
import { BEGINNING } from '../scenario/running/observer.js';
import { retry } from '../scenario/running/retry.js';
import {
  isTextPattern,
  mustBeIndexed,
  mustExist,
  requireInstance,
  requireIntent,
  requireOneText,
  requireOptions,
  requireText,
} from './claim-checks.js';
import { InstanceHandle } from './story-handle.js';

interface Timing {
  timeout?: number;
}

type Outcome = Promise<MatcherReturnType>;

/** An intent, in which a RegExp or an asymmetric matcher may stand for any part. */
type ExpectedIntent = { [Key in keyof Intent]?: unknown } | Record<string, unknown>;

/** Looks until the instance is as expected or, after `.not`, until it is known not to be. */
async function settle(
  state: ExpectMatcherState,
  instance: InstanceHandle,
  claim: string,
  timing: Timing | undefined,
  look: () => Promise<Finding | null>,
): Outcome {
  requireOptions(timing);
  const end = Date.now() + (timing?.timeout ?? state.timeout);
  const seen: { finding: Finding | null } = { finding: null };
  await retry(
    async () => {
      seen.finding = await look().catch((error: unknown) => {
        // A story that does not exist yet is waited for; under `.not`, a misspelt name must not pass.
        if (state.isNot || failureOf(error).status !== 'INVALID_STORY_ID') throw error;
        return { message: failureOf(error).message, seq: null };
      });
      const decided = state.isNot ? seen.finding !== null && !seen.finding.doubt : seen.finding === null;
      return decided ? null : true;
    },
    () => Date.now() > end,
  );
  const { finding } = seen;
  const expected = `Expected ${instance.path} ${state.isNot ? 'not ' : ''}${claim}`;
  if (state.isNot && finding?.doubt === 'unreadable')
    throw new Error(`${expected}, but that cannot be told.\n${finding.message}`);
  return {
    pass: finding === null,
    message: () => `${expected}.${finding ? `\n${describeMismatch(finding)}` : ''}`,
  };
}

async function meets(
  state: ExpectMatcherState,
  given: unknown,
  words: string,
  claim: Claim,
  timing?: Timing,
): Outcome {
  const instance = requireInstance(given);
  if (state.isNot) requireOneText(claim.text ?? claim.log);
  if (state.isNot && claim.state === undefined) await mustExist(instance);
  if (state.isNot && typeof claim.module === 'string') await mustBeIndexed(instance, claim.module);
  return settle(state, instance, words, timing, () =>
    findMismatch(instance.observer, claim, { lane: instance.path, since: BEGINNING }),
  );
}

/** As JSON. It also refuses, before anything is looked at, a value that could match nothing or everything. */
function shown(expected: unknown): string {
  return expected instanceof RegExp
    ? String(expected)
    : truncate(JSON.stringify(describeExpected(expected)), 200);
}

/** Playwright's `expect`, with matchers for instances. They retry, and match values partially, as scenarios do. */
export const expect = base.extend({
  toHaveBeenLaunched(instance: InstanceHandle, timing?: Timing): Outcome {
    return meets(
      this,
      instance,
      'to have been launched by its latest intent',
      { outcome: 'launched' },
      timing,
    );
  },
  toHaveBeenReused(instance: InstanceHandle, timing?: Timing): Outcome {
    return meets(this, instance, 'to have been reused by its latest intent', { outcome: 'reused' }, timing);
  },
  toHaveBeenReplaced(instance: InstanceHandle, timing?: Timing): Outcome {
    return meets(
      this,
      instance,
      'to have been replaced by its latest intent',
      { outcome: 'replaced' },
      timing,
    );
  },
  async toBeRunning(instance: InstanceHandle, module?: TextPattern | Timing, timing?: Timing): Outcome {
    if (!isTextPattern(module))
      return meets(this, instance, 'to be running', { state: 'running' }, module ?? timing);
    return meets(this, instance, `to be running ${shown(module)}`, { state: 'running', module }, timing);
  },
  async toHaveResult(instance: InstanceHandle, expected: unknown, timing?: Timing): Outcome {
    // A handler that returns nothing answers null.
    const result = expected ?? null;
    return meets(
      this,
      instance,
      `to have the result ${shown(result)} for its latest intent`,
      { result },
      timing,
    );
  },
  async toHaveLink(
    instance: InstanceHandle,
    name: string,
    expected: unknown,
    options?: Timing & { own?: boolean },
  ): Outcome {
    const value = expected ?? null;
    return meets(
      this,
      instance,
      `to have ${shown(value)} in the link "${name}"`,
      { [options?.own ? 'ownLinks' : 'links']: { [name]: value } },
      options,
    );
  },
  async toShowText(instance: InstanceHandle, text: TextPattern, timing?: Timing): Outcome {
    return meets(this, instance, `to show ${shown(requireText(text))}`, { text }, timing);
  },
  async toHavePageData(instance: InstanceHandle, page: string, expected: unknown, timing?: Timing): Outcome {
    const data = expected ?? null;
    return meets(
      this,
      instance,
      `to give ${shown(data)} to the page "${page}"`,
      { pages: { [page]: data } },
      timing,
    );
  },
  async toHaveLogged(instance: InstanceHandle, log: TextPattern, timing?: Timing): Outcome {
    return meets(this, instance, `to have logged ${shown(requireText(log))}`, { log }, timing);
  },
  async toHaveReceivedIntent(instance: InstanceHandle, intent: ExpectedIntent, timing?: Timing): Outcome {
    const { observer, path } = requireInstance(instance);
    const expected = describeExpected(requireIntent(intent));
    if (this.isNot) await mustExist(instance);
    return settle(this, instance, 'to have received such an intent', timing, async () => {
      const received = await Promise.all(
        deliveriesTo(path, await observer.eventsSince(BEGINNING)).map((event) => observer.spelledOut(event)),
      );
      if (received.some((one) => matches(intent, one))) return null;
      return {
        message: `None of the ${received.length} that it received matches.`,
        expected,
        actual: received.slice(-5) as Json,
        seq: null,
      };
    });
  },
});
