import { findUnsoundness } from '../../../automation/story-health.js';
import { toList } from '../../../common/collections.js';
import type { KindOfExpectation } from '../kind.js';
import { readValue } from './shared.js';

export const soundExpectation: KindOfExpectation<'sound', true> = {
  read: readValue,
  observe: async (_claimed, { observer }) => toList((await findUnsoundness(observer)) ?? []),
  describe: () => [
    { keys: [['sound']], words: 'No crash, throw or broken contract', isAboutStory: true, isLast: true },
  ],
  revise: null,
  record: null,
  toMatchers: null,
};
