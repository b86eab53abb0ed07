import type { TextPattern } from '../../../automation/match.js';
import { isSameContent, isSameLine, type ViewLine } from '../../../automation/same-content.js';
import {
  markLines,
  pagesOf,
  readLine,
  shownLine,
  viewLines,
  whyNotSeen,
  writeLine,
} from '../../../automation/view-lines.js';
import { plural } from '../../../common/text/words.js';
import { inWords } from '../../../scenario-format/sentences.js';
import { ANY, escapeReferences, followedBy } from '../../../scenario-format/variables.js';
import { expectedText } from '../../../scenario-format/wildcards.js';
import type { KindOfExpectation } from '../kind.js';
import { latestOf } from '../observations.js';
import { reviseView } from '../revising/revise-value.js';

/** In a line of a recorded page, it stands for a part that keeps changing. No text has this character. */
export const VARYING = '\uffff';

const withKind = ({ kind, text }: ViewLine): string => `${kind}: ${text}`;

export const viewExpectation: KindOfExpectation<'view', ViewLine<TextPattern>[]> = {
  read: (written, { variables, saved }) =>
    written.map(readLine).map(({ kind, text }) => ({ kind, text: expectedText(text, variables, saved) })),
  async observe(wanted, { observer, lane, fleeting, events, instance }) {
    const view = await observer.view(lane);
    const now = viewLines(view);
    const earlier = fleeting
      ? events.flatMap((event) => (event.kind === 'view' ? [viewLines(event.view)] : []))
      : [];
    const holds = [now, ...earlier].some((lines) => isSameContent(wanted, lines));
    const differsOutsidePages =
      !holds && now.some((line) => !line.inPage && !wanted.some((one) => isSameLine(one, line)));
    const observed = {
      what: 'the view',
      wanted: wanted.map(shownLine).map(withKind),
      actual: instance && now.map(withKind),
      at: differsOutsidePages ? latestOf(events, 'view') : latestOf(events, 'view', 'reading'),
    };
    if (holds && instance) return [{ ...observed, difference: undefined }];
    const lines = instance && markLines(wanted, now);
    const missing = (lines ?? []).flatMap(({ mark, text }) => (mark === 'removed' ? text : []));
    return [{ ...observed, difference: '', lines, reason: whyNotSeen(view, missing) }];
  },
  describe(view) {
    const lines = view.flatMap(Object.entries).map(([kind, text]) => ({ kind, text: inWords(String(text)) }));
    const words = lines.length === 0 ? 'shows nothing' : `shows exactly ${plural(lines.length, 'line')}`;
    return [{ keys: [['view']], words, lines, isLast: true }];
  },
  revise: (view, { lines, revising, renamed }) => ({ view: reviseView(view, lines, revising, renamed) }),
  record({ view }) {
    if (!view || pagesOf(view).some(({ unread }) => unread)) return undefined;
    return viewLines(view).map(({ kind, text }) => {
      const parts = escapeReferences(text).split(VARYING);
      return writeLine({ kind, text: parts.reduce((whole, part) => followedBy(whole, ANY) + part) });
    });
  },
  toMatchers: (view) => [['toShowView', view]],
};
