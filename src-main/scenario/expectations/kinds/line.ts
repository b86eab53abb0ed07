import type { TextPattern } from '../../../automation/match.js';
import { linesOf, pagesOf } from '../../../automation/view-lines.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation } from '../kind.js';
import { does } from './shared.js';
import { describeTexts, observeViewText, readTexts, reviseViewText } from './shared-text.js';

export const lineExpectation: KindOfExpectation<'line', TextPattern | TextPattern[]> = {
  read: (written, scope) => readTexts(written, scope, false),
  observe: observeViewText,
  describe: (written, isDenied) => describeTexts('line', written, `${does('show', isDenied)} the line`),
  revise: (written, context) => reviseViewText('line', written, context),
  record({ view = [] }) {
    // The whole view cannot be expected where a page of it was not read in time.
    if (!pagesOf(view).some(({ unread }) => unread)) return undefined;
    const lines = linesOf(view.filter(({ type }) => type !== 'page')).filter(Boolean);
    return lines.length > 0 ? escapeReferences(lines) : undefined;
  },
  toMatchers: null,
};
