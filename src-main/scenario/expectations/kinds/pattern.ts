import type { AsymmetricMatcher, TextPattern } from '../../../automation/match.js';
import { toList } from '../../../common/collections.js';
import { escapeRegExp } from '../../../common/text/regexp.js';
import { quote } from '../../../common/text/words.js';
import { limitExceeded } from '../../../protocol/errors.js';
import { REFERENCE, spell } from '../../../scenario-format/variables.js';
import type { Variables } from '../../../scenario-format/wildcards.js';
import { costOf, spend, withinTime } from '../../../schema/time-limit.js';
import type { KindOfExpectation } from '../kind.js';
import { does } from './shared.js';
import { describeTexts, observeViewText } from './shared-text.js';

const PATTERN_MS = 1000;

/** A variable stands for its text, letter for letter. A pattern that backtracks for ever fails its step, not the host. */
function patternOf(written: string, variables: Variables): AsymmetricMatcher {
  const source = written.replace(REFERENCE, (_, name: string | undefined) =>
    escapeRegExp(name === undefined ? '${' : spell(variables.get(name))),
  );
  const pattern = new RegExp(source, 'u');
  const cost = costOf(source);
  const asymmetricMatch = (line: unknown): boolean => {
    const text = String(line);
    const verdict = withinTime(
      () => PATTERN_MS,
      () => {
        spend(cost(text.length));
        return pattern.test(text);
      },
    );
    if (verdict !== undefined) return verdict;
    throw limitExceeded(`The pattern ${quote(source)} takes too long on ${quote(text)}. Simplify it.`);
  };
  return Object.assign({ asymmetricMatch }, { toJSON: () => `/${source}/` });
}

export const patternExpectation: KindOfExpectation<'pattern', TextPattern | TextPattern[]> = {
  read: (written, { variables }) => toList(written).map((one) => patternOf(one, variables)),
  observe: observeViewText,
  describe: (written, isDenied) =>
    describeTexts('pattern', written, `${does('show', isDenied)} a line that matches`, (text) => `/${text}/`),
  revise: null,
  record: null,
  toMatchers: null,
};
