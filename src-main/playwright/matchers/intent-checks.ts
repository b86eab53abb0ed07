// The checks of what an instance received, and of how it answered.
import { departures, describeExpected, matches } from '../../automation/match.js';
import { BEGINNING } from '../../automation/observer.js';
import { plural } from '../../common/text/words.js';
import type { Status } from '../../protocol/errors.js';
import type { Json } from '../../protocol/values.js';
import type { InstanceHandle } from '../instance-handle.js';
import { answerOf, intentsOf } from './actual-values.js';
import type { Check } from './poll-matcher.js';

export function receivedOnce(intent: unknown): Check {
  const expected = describeExpected(intent);
  return {
    words: 'to have received such an intent',
    async look(instance) {
      const received = await intentsOf(instance, BEGINNING);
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
    actual: async (instance) => (await intentsOf(instance, BEGINNING)).find((one) => matches(intent, one)),
  };
}

export function justReceived(intents: unknown[]): Check {
  const expected = describeExpected(intents);
  const actual = async (instance: InstanceHandle): Promise<Json> =>
    (await intentsOf(instance, await instance.driver.latestAction)) as Json;
  return {
    words: `to have received ${plural(intents.length, 'such intent')} since the latest action`,
    async look(instance) {
      const received = await actual(instance);
      if (matches(intents, received)) return null;
      const changes = departures(intents, received);
      return { message: 'Its intents are not as expected.', expected, actual: received, changes, seq: null };
    },
    actual,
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
