import type { AsymmetricMatcher, TextPattern } from '../../automation/match.js';
import { readLine, type ViewLine } from '../../automation/view-lines.js';
import { toList } from '../../common/collections.js';
import { escapeRegExp } from '../../common/text/regexp.js';
import { quote } from '../../common/text/words.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation } from '../../scenario-format/definition.js';
import { REFERENCE, soleReferenceOf, spell, substitute } from '../../scenario-format/variables.js';
import { expectedText, expectedValue, type Variables } from '../../scenario-format/wildcards.js';
import { costOf, spend, withinTime } from '../../schema/time-limit.js';

const PATTERN_MS = 1000;

/** What can also be claimed not to be so. */
export interface Deniable {
  result?: unknown;
  intents?: unknown;
  links?: Record<string, unknown>;
  ownLinks?: Record<string, unknown>;
  pages?: Record<string, unknown>;
  /** A string is any part of a line, and anything else a test of a whole one. */
  text?: TextPattern | TextPattern[];
  line?: TextPattern | TextPattern[];
  pattern?: TextPattern | TextPattern[];
  log?: TextPattern | TextPattern[];
}

/** An expectation. Unlike a file, a test can put a RegExp or a matcher in the place of any value. */
export interface Claim
  extends Deniable, Pick<Expectation, 'outcome' | 'process' | 'state' | 'fails' | 'sound' | 'answered'> {
  instance?: string;
  module?: TextPattern;
  view?: ViewLine<TextPattern>[];
  not?: Deniable;
}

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
    throw new StoryscopeError(
      'LIMIT_EXCEEDED',
      `The pattern ${quote(source)} takes too long on ${quote(text)}. Simplify it.`,
    );
  };
  return Object.assign({ asymmetricMatch }, { toJSON: () => `/${source}/` });
}

/** An expectation with its variables put in. What its wildcards save goes to `saved` as they match. */
export function claimOf(written: Expectation, variables: Variables, saved = new Map<string, Json>()): Claim {
  const { text, line, pattern, log, view, not, instance, ...values } = written;
  const texts = (given: Expectation['text'], within: boolean): TextPattern[] =>
    toList(given ?? []).flatMap((one) => {
      const list = variables.get(soleReferenceOf(one) ?? '');
      return Array.isArray(list) ? list.map(spell) : [expectedText(one, variables, saved, within)];
    });
  return {
    ...(expectedValue(values, variables, saved) as Claim),
    instance: substitute(instance, variables),
    text: texts(text, true),
    line: texts(line, false),
    pattern: toList(pattern ?? []).map((one) => patternOf(one, variables)),
    log: texts(log, true),
    view: view
      ?.map(readLine)
      .map(({ kind, text: one }) => ({ kind, text: expectedText(one, variables, saved) })),
    not: not && claimOf(not, variables),
  };
}
