import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { readValue } from './shared.js';

export const failsExpectation: KindOfExpectation<'fails', string> = {
  read: readValue,
  observe(expected, { answer, events }) {
    const status = answer.error?.status ?? (answer.result === undefined ? undefined : 'OK');
    return [
      {
        ...compared('the status', expected, status),
        at: latestOf(events, 'result', 'rejected', 'answer', 'ask-refused'),
      },
    ];
  },
  describe: (status) => [{ keys: [['fails']], words: `fails with ${status}` }],
  revise: null,
  record: ({ answer }) => answer.error?.status,
  toMatchers: (status) => [['toHaveFailed', status]],
};
