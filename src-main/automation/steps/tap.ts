import { didYouMean } from '../../common/text/nearest.js';
import { quote } from '../../common/text/words.js';
import { pathOf } from '../../framework/paths.js';
import { escapeReferences, spell } from '../../scenario-format/variables.js';
import { pagesOf } from '../view-lines.js';
import { prepareControl } from './controls.js';
import type { Given, KindOfStep, Prepared, StepContext } from './kind.js';

async function preparePageTap(
  { on: id, page, value }: Given<'tap'>,
  { observer, lane }: StepContext,
): Promise<Prepared> {
  const { call, story } = observer;
  const pages = pagesOf(await observer.view(lane)).map((block) => block.id);
  const [found, other] = pages.filter((one) => page === undefined || one === page);
  if (found !== undefined && other === undefined)
    return { act: () => call('view.tap', { story, path: pathOf(lane), id, value, page: found }) };
  const message =
    page === undefined
      ? `The view of ${lane} has ${other === undefined ? 'no page to tap with a "value"' : 'several pages. Name the "page"'}.`
      : `The view of ${lane} has no page ${quote(page)}.${didYouMean(page, pages)}`;
  return { missing: { message, expected: page, actual: pages, seq: (await observer.mark()).seq } };
}

export const tapStep: KindOfStep<'tap'> = {
  title: ({ on, nth }, subject) => `Tap ${quote(String(on))}${nth ? ` (number ${nth})` : ''} in ${subject}`,
  needsRunning: true,
  prepare: (tap, context) =>
    tap.page === undefined && tap.value === undefined
      ? prepareControl({ name: spell(tap.on), list: tap.list, nth: tap.nth }, context)
      : preparePageTap(tap, context),
  record(event, { lane, nameControl }) {
    if (event.kind !== 'tap') return undefined;
    const { page, id, pageValue, typed } = event;
    if (page !== undefined) return { in: lane, ...escapeReferences({ page, on: id, value: pageValue }) };
    if (typed) return undefined;
    const { name, list, nth } = nameControl(event);
    return { in: lane, on: name, list, nth };
  },
  toCall: ({ on, page, value, list, nth }, wait) =>
    page === undefined
      ? { method: 'tap', values: [on], options: { list, nth, wait } }
      : { method: 'tapPage', values: [page, on, value], options: { wait } },
};
