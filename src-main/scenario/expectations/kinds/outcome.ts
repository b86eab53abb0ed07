import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { describeIdentity, readValue, replaceWithActual } from './shared.js';

const MATCHERS = {
  launched: 'toHaveBeenLaunched',
  reused: 'toHaveBeenReused',
  replaced: 'toHaveBeenReplaced',
};

export const outcomeExpectation: KindOfExpectation<'outcome', keyof typeof MATCHERS> = {
  read: readValue,
  observe: (expected, { answer, events }) => [
    { ...compared('the outcome', expected, answer.outcome), at: latestOf(events, 'intent', 'rejected') },
  ],
  describe: (_written, _isDenied, whole) => describeIdentity(whole),
  revise: replaceWithActual('outcome'),
  record: ({ sent }) => (sent?.kind === 'intent' ? sent.outcome : undefined),
  toMatchers: (outcome) => [[MATCHERS[outcome]]],
};
