// What the expectations about text share.
import { matches, type TextPattern } from '../../../automation/match.js';
import { linesOf, pagesOf, whyNotSeen } from '../../../automation/view-lines.js';
import { toList } from '../../../common/collections.js';
import type { Expectation, ExpectationKey } from '../../../scenario-format/definition.js';
import { inWords } from '../../../scenario-format/sentences.js';
import { soleReferenceOf, spell } from '../../../scenario-format/variables.js';
import { expectedText } from '../../../scenario-format/wildcards.js';
import type { Observation, Phrase, ReadScope, ReviseContext, Situation } from '../kind.js';
import { latestOf } from '../observations.js';
import { reviseTexts, takeLine } from '../revising/revise-value.js';

type Texts = string | string[];

const WITHIN_PAGE =
  'Text within its page is not read. Set "drawPages: true", or expect the data of the page.';

/** With `within`, a text may be any part of a line. A variable that holds a list stands for all of its texts. */
export function readTexts(written: Texts, { variables, saved }: ReadScope, within: boolean): TextPattern[] {
  return toList(written).flatMap((text) => {
    const list = variables.get(soleReferenceOf(text) ?? '');
    return Array.isArray(list) ? list.map(spell) : [expectedText(text, variables, saved, within)];
  });
}

export function holdsText(lines: string[], wanted: TextPattern): boolean {
  if (typeof wanted === 'string') return lines.length > 0 && lines.join('\n').includes(wanted);
  // Such as `expect.not.stringContaining`, which one harmless line would otherwise satisfy.
  if ('inverse' in wanted && wanted.inverse === true)
    return lines.length > 0 && lines.every((line) => matches(wanted, line));
  const spansLines = wanted instanceof RegExp && (wanted.dotAll || wanted.source.includes('\\n'));
  return (
    lines.some((line) => matches(wanted, line)) ||
    (spansLines && lines.length > 1 && matches(wanted, lines.join('\n')))
  );
}

/** By default, each text has to match a whole line. */
export async function observeViewText(
  expected: TextPattern | TextPattern[],
  { observer, lane, events }: Situation,
  holds = (lines: string[], wanted: TextPattern): boolean => lines.some((line) => matches(wanted, line)),
): Promise<Observation[]> {
  const view = await observer.view(lane);
  const actual = linesOf(view);
  return toList(expected).map((wanted, part): Observation => {
    const observed = {
      what: "the view's text",
      wanted,
      actual,
      part,
      at: latestOf(events, 'view', 'reading'),
    };
    if (holds(actual, wanted)) return { ...observed, difference: undefined };
    if (pagesOf(view).every(({ content }) => content))
      return {
        ...observed,
        difference: '',
        reason: whyNotSeen(view, typeof wanted === 'string' ? [wanted] : []),
      };
    return {
      ...observed,
      difference: '',
      reason: WITHIN_PAGE,
      doubt: actual.length === 0 ? 'unreadable' : undefined,
    };
  });
}

export function describeTexts(
  key: ExpectationKey,
  written: Texts,
  opening: string,
  spelled = (text: string): string => `“${inWords(text)}”`,
): Phrase[] {
  return toList(written).map((text, index) => ({
    keys: [Array.isArray(written) ? [key, index] : [key]],
    words: `${opening} ${spelled(String(text))}`,
  }));
}

export function reviseViewText(
  key: 'text' | 'line',
  written: Texts,
  { actual, lines, revising }: ReviseContext,
): Expectation {
  const texts = reviseTexts(written, actual as string[], key === 'text', revising);
  if (texts) return { [key]: Array.isArray(written) ? texts : texts[0] };
  if (revising.mode !== 'accept' || lines.length === 0) return {};
  // No single line clearly replaces the text, so the whole view is expected instead.
  revising.changes.push(JSON.stringify([written, 'view']));
  return { [key]: undefined, view: lines.map((line) => takeLine(line, revising)) };
}
