import { expect as base, type ExpectMatcherState, type MatcherReturnType } from '@playwright/test';
import { failureOf } from '../protocol/errors.js';
import type { Mismatch } from '../protocol/scenarios.js';
import type { Intent, Json } from '../protocol/values.js';
import type { Expectation } from '../scenario/reading/definition.js';
import { describeMismatch } from '../scenario/reports/summary.js';
import { firstDifference } from '../scenario/running/difference.js';
import { deliveriesTo, describeAbsence, findMismatch } from '../scenario/running/expectations.js';
import { BEGINNING } from '../scenario/running/observer.js';
import { retry } from '../scenario/running/retry.js';
import { InstanceHandle } from './story-handle.js';

interface Timing {
  timeout?: number;
}

type Outcome = Promise<MatcherReturnType>;

/** Anything is untrue of an instance that never was, so under `.not` a misspelt path would always pass. */
async function mustExist({ observer, path }: InstanceHandle): Promise<void> {
  if (!(await observer.instance(path)))
    throw new Error(`${await describeAbsence(observer, path)} To expect that, use .not.toBeRunning().`);
}

/** Looks until the instance is as expected or, after `.not`, until it is not. */
async function settle(
  state: ExpectMatcherState,
  instance: unknown,
  claim: string,
  timing: Timing | undefined,
  look: (instance: InstanceHandle) => Promise<Mismatch | null>,
  mayBeAbsent = false,
): Outcome {
  if (!(instance instanceof InstanceHandle))
    throw new TypeError('This matcher takes an instance, such as story.instance("list").');
  if (state.isNot && !mayBeAbsent) await mustExist(instance);
  const end = Date.now() + (timing?.timeout ?? state.timeout);
  const seen: { mismatch: Mismatch | null } = { mismatch: null };
  await retry(
    async () => {
      seen.mismatch = await look(instance).catch((error: unknown) => {
        // A story that does not exist yet is waited for; under `.not`, a misspelt name must not pass.
        if (state.isNot || failureOf(error).status !== 'INVALID_STORY_ID') throw error;
        return { message: failureOf(error).message, seq: null };
      });
      return (seen.mismatch === null) === state.isNot ? true : null;
    },
    () => Date.now() > end,
  );
  const { mismatch } = seen;
  return {
    pass: mismatch === null,
    message: () =>
      `Expected ${instance.path} ${state.isNot ? 'not ' : ''}${claim}.${mismatch ? `\n${describeMismatch(mismatch)}` : ''}`,
  };
}

function meets(
  state: ExpectMatcherState,
  instance: unknown,
  claim: string,
  expected: Expectation,
  timing?: Timing,
): Outcome {
  const look = ({ observer, path }: InstanceHandle): Promise<Mismatch | null> =>
    findMismatch(observer, expected, { lane: path, since: BEGINNING });
  return settle(state, instance, claim, timing, look, expected.state !== undefined);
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
  toBeRunning(instance: InstanceHandle, module?: string, timing?: Timing): Outcome {
    return meets(
      this,
      instance,
      `to be running ${module ?? ''}`.trim(),
      { state: 'running', module },
      timing,
    );
  },
  toHaveResult(instance: InstanceHandle, result: Json, timing?: Timing): Outcome {
    return meets(this, instance, 'to have that result for its latest intent', { result }, timing);
  },
  toHaveLink(
    instance: InstanceHandle,
    name: string,
    value: Json,
    options?: Timing & { own?: boolean },
  ): Outcome {
    return meets(
      this,
      instance,
      `to have that value in the link "${name}"`,
      { [options?.own ? 'ownLinks' : 'links']: { [name]: value } },
      options,
    );
  },
  toShowText(instance: InstanceHandle, text: string, timing?: Timing): Outcome {
    return meets(this, instance, `to show "${text}"`, { text }, timing);
  },
  toHaveLogged(instance: InstanceHandle, log: string, timing?: Timing): Outcome {
    return meets(this, instance, `to have logged "${log}"`, { log }, timing);
  },
  toHaveReceivedIntent(instance: InstanceHandle, intent: Intent, timing?: Timing): Outcome {
    return settle(this, instance, 'to have received such an intent', timing, async ({ observer, path }) => {
      const received = await Promise.all(
        deliveriesTo(path, await observer.eventsSince(BEGINNING)).map((event) => observer.spelledOut(event)),
      );
      if (received.some((one) => firstDifference(intent, one) === undefined)) return null;
      return {
        message: `None of the ${received.length} that it received matches.`,
        expected: intent as Json,
        actual: received.slice(-5) as Json,
        seq: null,
      };
    });
  },
});
