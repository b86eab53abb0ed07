import type { TextPattern } from '../../../automation/match.js';
import { isSameLine } from '../../../automation/same-content.js';
import { linesOf, pagesOf, whyNotSeen } from '../../../automation/view-lines.js';
import { toList } from '../../../common/collections.js';
import type { EventOf } from '../../../protocol/schemas/events.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation } from '../kind.js';
import { latestOf } from '../observations.js';
import { reviseTexts } from '../revising/revise-value.js';
import { describeTexts, readTexts } from './shared-text.js';

/** In a recording, a reading is without the texts that a timer took away later. The first that had one lists it here. */
export type SteadyReading = EventOf<'reading'> & { brief?: string[] };

export const brieflyExpectation: KindOfExpectation<'briefly', TextPattern | TextPattern[]> = {
  read: (written, scope) => readTexts(written, scope, false),
  async observe(expected, { observer, lane, events }) {
    const view = await observer.view(lane);
    const earlier = pagesOf(view).flatMap(({ content }) => content?.gone ?? []);
    const all = [...earlier, ...linesOf(view)];
    return toList(expected).map((wanted, part) => {
      const isShown = all.some((text) =>
        isSameLine({ kind: 'text', text: wanted }, { kind: 'text', text, inPage: true }),
      );
      return {
        what: 'the text that shows for a moment',
        wanted,
        actual: earlier.length > 0 ? earlier : all,
        part,
        difference: isShown ? undefined : '',
        reason: whyNotSeen(view, typeof wanted === 'string' ? [wanted] : []),
        at: latestOf(events, 'reading'),
      };
    });
  },
  describe: (written) => describeTexts('briefly', written, 'briefly shows'),
  revise(written, { actual, revising }) {
    const texts = reviseTexts(written, actual as string[], false, revising);
    if (texts) return { briefly: Array.isArray(written) ? texts : texts[0] };
    if (revising.mode !== 'accept') return {};
    revising.changes.push(JSON.stringify([written, 'briefly']));
    return { briefly: undefined };
  },
  record({ events, isSentByStep, wasPageAtRest }) {
    if (!isSentByStep || !wasPageAtRest || events[0]?.kind !== 'gesture') return undefined;
    const readings: SteadyReading[] = events.filter((event) => event.kind === 'reading');
    const texts = escapeReferences(readings.flatMap(({ brief = [] }) => brief));
    return texts.length > 1 ? texts : texts[0];
  },
  toMatchers: null,
};
