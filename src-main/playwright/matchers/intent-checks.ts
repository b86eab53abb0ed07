// The checks that no expectation of a scenario can say: any one intent of many, and any failure.
import { deliveriesTo, latestAnswer, type Answer } from '../../automation/answers.js';
import { departures, describeExpected, matches } from '../../automation/match.js';
import { BEGINNING } from '../../automation/observer.js';

import type { Status } from '../../protocol/errors.js';
import type { Intent, Json } from '../../protocol/values.js';
import type { InstanceHandle } from '../instance-handle.js';

import type { Check } from './poll-matcher.js';

async function answerOf({ observer, path }: InstanceHandle): Promise<Answer> {
  return latestAnswer(path, await observer.eventsSince(BEGINNING));
}

async function intentsOf({ observer, path }: InstanceHandle): Promise<Intent[]> {
  const deliveries = deliveriesTo(path, await observer.eventsSince(BEGINNING));
  return Promise.all(deliveries.map((event) => observer.spelledOut(event)));
}

export function receivedOnce(intent: unknown): Check {
  const expected = describeExpected(intent);
  return {
    words: 'to have received such an intent',
    async look(instance) {
      const received = await intentsOf(instance);
      if (received.some((one) => matches(intent, one))) return null;
      const [nearest] = received
        .map((actual, index) => ({ actual, index, changes: departures(intent, actual) }))
        .sort((a, b) => a.changes.length - b.changes.length || b.index - a.index);
      if (!nearest) return { message: 'It has received none.', expected, seq: null };
      return {
        message: `None of the ${received.length} that it received matches. The nearest is number ${nearest.index + 1}.`,
        expected,
        actual: nearest.actual as Json,
        changes: nearest.changes,
        seq: null,
      };
    },
    actual: async (instance) => (await intentsOf(instance)).find((one) => matches(intent, one)),
  };
}

export function failedWith(status: Status | undefined): Check {
  return {
    words: `to have failed${status ? ` with ${status}` : ''} on its latest intent`,
    async look(instance) {
      const { result, error } = await answerOf(instance);
      if (error && (status ?? error.status) === error.status) return null;
      if (error) return { message: error.message, expected: status, actual: error.status, seq: null };
      return result === undefined
        ? { message: 'It has not answered.', seq: null, doubt: 'awaited' }
        : { message: 'It succeeded.', actual: result, seq: null };
    },
    async actual(instance) {
      const { error } = await answerOf(instance);
      return error && { ...error, thrownAt: await instance.driver.placeOf(error) };
    },
  };
}
