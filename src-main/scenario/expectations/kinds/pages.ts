import { pagesOf } from '../../../automation/view-lines.js';
import { didYouMean } from '../../../common/text/nearest.js';
import { quote } from '../../../common/text/words.js';
import { own, type Json, type View } from '../../../protocol/values.js';
import { valueInWords } from '../../../scenario-format/sentences.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation, Reading } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { reviseValue } from '../revising/revise-value.js';
import { does, readValue } from './shared.js';

function observePage(view: View, id: string, wanted: unknown): Reading {
  const pages = pagesOf(view);
  const page = pages.find((block) => block.id === id);
  if (page) return compared(`pages.${id}`, wanted, page.data ?? null);
  const ids = pages.map((block) => block.id);
  const reason = `Its view has no page ${quote(id)}.${didYouMean(id, ids)}`;
  return { ...compared(`pages.${id}`, wanted, undefined), doubt: 'unreadable', reason };
}

export const pagesExpectation: KindOfExpectation<'pages', Record<string, unknown>> = {
  read: readValue,
  async observe(expected, { observer, lane, events }) {
    const view = await observer.view(lane);
    return Object.entries(expected).map(([id, wanted]) => ({
      ...observePage(view, id, wanted),
      part: id,
      at: latestOf(events, 'view'),
    }));
  },
  describe: (pages, isDenied) =>
    Object.entries(pages).map(([id, data]) => ({
      keys: [['pages', id]],
      words: `${does('give', isDenied)} its page ${id} ${valueInWords(data)}`,
    })),
  revise: (pages, { part, actual, revising }) => ({
    pages: { ...pages, [part]: reviseValue(own(pages, part), actual, revising) as Json },
  }),
  record({ view = [] }) {
    // What a page is given is between it and its module, unless its lines do not say what it made of that.
    const unseen = pagesOf(view).filter(({ content, unread }) =>
      content ? content.hasGraphics : unread !== 'now',
    );
    const pages = unseen.map(({ id, data = null }): [string, Json] => [id, escapeReferences(data)]);
    return pages.length > 0 ? Object.fromEntries(pages) : undefined;
  },
  toMatchers: (pages) => Object.entries(pages).map((page) => ['toHavePageData', ...page]),
};
