// How every matcher waits, and what it says when it fails.
import type { ExpectMatcherState, MatcherReturnType } from '@playwright/test';
import { findPageFault } from '../../automation/page-faults.js';
import { poll } from '../../automation/poll.js';
import { failureOf } from '../../protocol/errors.js';
import type { Mismatch } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import { describeMismatch, showValue } from '../../reports/summary.js';
import type { ExpectationMismatch } from '../../scenario/expectations/expectations.js';
import { deadlineIn } from '../../timing/clock.js';
import type { InstanceHandle } from '../instance-handle.js';
import { withoutSecrets } from '../known-secrets.js';
import { realPaths } from '../name-hints.js';
import { requireOptions } from './argument-checks.js';

export interface Timing {
  timeout?: number;
}

export interface Check {
  /** What follows "Expected list", such as "to be running". */
  words: string;
  /** How the instance differs from what is expected, or null if it does not. */
  look(instance: InstanceHandle): Promise<ExpectationMismatch | null>;
  actual(instance: InstanceHandle): Promise<unknown>;
}

/** Looks until the instance is as expected or, after `.not`, until it is known not to be. */
export async function pollMatcher(
  { isNot, timeout }: ExpectMatcherState,
  instance: InstanceHandle,
  check: Check,
  timing: Timing | undefined,
): Promise<MatcherReturnType> {
  requireOptions(timing);
  const isPast = deadlineIn(timing?.timeout ?? timeout);
  const read = (): Promise<ExpectationMismatch | null> =>
    check.look(instance).catch(async (error: unknown) => {
      const { status, message } = failureOf(error);
      if (status !== 'INVALID_STORY_ID') throw error;
      // A story that does not exist yet is waited for; under `.not`, a misspelt name must not pass.
      if (isNot) throw new Error(`${message}\n${(await realPaths(instance.observer, instance.path)) ?? ''}`);
      return { message, seq: null };
    });
  const passes = (seen: ExpectationMismatch | null): boolean =>
    isNot ? seen !== null && !seen.doubt : seen === null;
  // A story that does not exist yet has no fault.
  const faultOfPage = (): Promise<Mismatch | null> => findPageFault(instance.observer).catch(() => null);
  const mismatch = await poll(read, passes, async () => isPast() || (await faultOfPage()) !== null);
  const fault = passes(mismatch) ? null : await faultOfPage();
  if (fault) throw new Error(withoutSecrets(fault.message));
  const expected = `Expected ${instance.path} ${isNot ? 'not ' : ''}${check.words}`;
  if (isNot && mismatch?.doubt === 'unreadable')
    throw new Error(`${expected}, but that cannot be told.\n${mismatch.message}`);
  let details: unknown[] = [];
  if (mismatch && !passes(mismatch))
    details = [describeMismatch(mismatch), await realPaths(instance.observer, instance.path)];
  else if (!mismatch && isNot)
    details = [`Actual: ${showValue((await check.actual(instance)) as Json | undefined)}`];
  return {
    pass: mismatch === null,
    message: () => withoutSecrets([`${expected}.`, ...details].filter(Boolean).join('\n')),
  };
}
