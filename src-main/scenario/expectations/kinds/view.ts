import type { TextPattern } from '../../../automation/match.js';
import {
  isSameLine,
  markLines,
  readLine,
  shownLine,
  viewLines,
  writeLine,
  type ViewLine,
} from '../../../automation/view-lines.js';
import { plural } from '../../../common/text/words.js';
import { inWords } from '../../../scenario-format/sentences.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import { expectedText } from '../../../scenario-format/wildcards.js';
import type { KindOfExpectation } from '../kind.js';
import { latestOf } from '../observations.js';
import { reviseView } from '../revising/revise-value.js';

const withKind = ({ kind, text }: ViewLine): string => `${kind}: ${text}`;

export const viewExpectation: KindOfExpectation<'view', ViewLine<TextPattern>[]> = {
  read: (written, { variables, saved }) =>
    written.map(readLine).map(({ kind, text }) => ({ kind, text: expectedText(text, variables, saved) })),
  async observe(wanted, { observer, lane, fleeting, events, instance }) {
    const now = viewLines(await observer.view(lane));
    const earlier = fleeting
      ? events.flatMap((event) => (event.kind === 'view' ? [viewLines(event.view)] : []))
      : [];
    const holds = [now, ...earlier].some(
      (lines) =>
        lines.length === wanted.length && wanted.every((line, index) => isSameLine(line, lines[index])),
    );
    const observed = {
      what: 'the view',
      wanted: wanted.map(shownLine).map(withKind),
      actual: instance && now.map(withKind),
      at: latestOf(events, 'view'),
    };
    if (holds && instance) return [{ ...observed, difference: undefined }];
    return [{ ...observed, difference: '', lines: instance && markLines(wanted, now) }];
  },
  describe(view) {
    const lines = view.flatMap(Object.entries).map(([kind, text]) => ({ kind, text: inWords(String(text)) }));
    const words = lines.length === 0 ? 'shows nothing' : `shows exactly ${plural(lines.length, 'line')}`;
    return [{ keys: [['view']], words, lines, isLast: true }];
  },
  revise: (view, { lines, revising, renamed }) => ({ view: reviseView(view, lines, revising, renamed) }),
  record: ({ view }) => view && escapeReferences(viewLines(view).map(writeLine)),
  toMatchers: (view) => [['toShowView', view]],
};
