import type { TextPattern } from '../../../automation/match.js';
import type { KindOfExpectation } from '../kind.js';
import { does } from './shared.js';
import { describeTexts, holdsText, observeViewText, readTexts, reviseViewText } from './shared-text.js';

export const textExpectation: KindOfExpectation<'text', TextPattern | TextPattern[]> = {
  read: (written, scope) => readTexts(written, scope, true),
  observe: (expected, situation) => observeViewText(expected, situation, holdsText),
  describe: (written, isDenied) => describeTexts('text', written, does('show', isDenied)),
  revise: (written, context) => reviseViewText('text', written, context),
  record: null,
  toMatchers: null,
};
