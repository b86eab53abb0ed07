import type { TextPattern } from '../../../automation/match.js';
import { LOG_LINES_SHOWN } from '../../../automation/observer.js';
import { toList } from '../../../common/collections.js';
import { visibleText } from '../../../common/text/terminal-text.js';
import { plural } from '../../../common/text/words.js';
import type { KindOfExpectation, Observation, Reading, Situation } from '../kind.js';
import { reviseTexts } from '../revising/revise-value.js';
import { does } from './shared.js';
import { describeTexts, holdsText, readTexts } from './shared-text.js';

async function observeLog({ observer, lane, since }: Situation, pattern: TextPattern): Promise<Reading> {
  const wanted =
    typeof pattern === 'string' ? pattern.split('\n').map(visibleText).join('\n') || pattern : pattern;
  const word = typeof wanted === 'string' && !wanted.includes('\n') ? wanted : undefined;
  const what = 'the log';
  const printed = await observer.logs(lane, since, word);
  if (holdsText(printed, wanted)) {
    const holding = printed.filter((line) => holdsText([line], wanted));
    return {
      what,
      wanted,
      actual: holding.length > 0 ? holding.slice(-LOG_LINES_SHOWN) : wanted,
      difference: undefined,
    };
  }
  const { lines, dropped } = await observer.endOfLog(lane, since);
  const missing = { what, wanted, actual: lines, difference: '' };
  if (dropped === 0) return missing;
  const reason = `${plural(dropped, 'line')} of it had to be dropped. Raise limits.logBytes in storyscope.json.`;
  return { ...missing, doubt: 'unreadable', reason };
}

export const logExpectation: KindOfExpectation<'log', TextPattern | TextPattern[]> = {
  read: (written, scope) => readTexts(written, scope, true),
  async observe(expected, situation) {
    const observations: Observation[] = [];
    for (const [part, wanted] of toList(expected).entries())
      observations.push({ ...(await observeLog(situation, wanted)), part, at: undefined });
    return observations;
  },
  describe: (written, isDenied) => describeTexts('log', written, does('print', isDenied)),
  revise(written, { actual, revising }) {
    const texts = reviseTexts(written, actual as string[], true, revising);
    return texts ? { log: Array.isArray(written) ? texts : texts[0] } : {};
  },
  record: null,
  toMatchers: null,
};
