import { findUnanswered } from '../../../automation/story-health.js';
import { toList } from '../../../common/collections.js';
import type { KindOfExpectation } from '../kind.js';
import { readValue } from './shared.js';

export const answeredExpectation: KindOfExpectation<'answered', true> = {
  read: readValue,
  observe: async (_claimed, { observer }) => toList((await findUnanswered(observer)) ?? []),
  describe: () => [
    { keys: [['answered']], words: 'Every intent and tap is answered', isAboutStory: true, isLast: true },
  ],
  revise: null,
  record: null,
  toMatchers: null,
};
