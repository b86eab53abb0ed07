import type { TextPattern } from '../../../automation/match.js';
import type { KindOfExpectation } from '../kind.js';
import { does } from './shared.js';
import { describeTexts, observeViewText, readTexts, reviseViewText } from './shared-text.js';

export const lineExpectation: KindOfExpectation<'line', TextPattern | TextPattern[]> = {
  read: (written, scope) => readTexts(written, scope, false),
  observe: observeViewText,
  describe: (written, isDenied) => describeTexts('line', written, `${does('show', isDenied)} the line`),
  revise: (written, context) => reviseViewText('line', written, context),
  record: null,
  toMatchers: null,
};
