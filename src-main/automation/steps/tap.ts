import { didYouMean } from '../../common/text/nearest.js';
import { quote } from '../../common/text/words.js';
import { pathOf } from '../../framework/paths.js';
import { isPagesOwn } from '../../framework/state/launches.js';
import { escapeReferences, spell } from '../../scenario-format/variables.js';
import { pagesOf } from '../view-lines.js';
import { prepareControl } from './controls.js';
import type { Given, KindOfStep, Prepared, StepContext } from './kind.js';
import { answerOf, describeWhich, gestureOf, namesOf, WHOLE_PAGE } from './page-controls.js';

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

function prepareTap(
  { on, list, within, nth, double, button, hold, at, answer }: Given<'tap'>,
  context: StepContext,
): Promise<Prepared> {
  const name = spell(on);
  const action = { action: 'tap', double: double || undefined, button, hold, at } as const;
  const isOnlyInPage = [within, action.double, button, hold, at, answer].some((given) => given !== undefined);
  return prepareControl(
    { name, list, nth, isOnlyInPage, inPage: { name, within, nth, answer, action } },
    context,
  );
}

function verbOf({ double, button }: Given<'tap'>): string {
  if (button) return 'Right-click';
  return double ? 'Double-click' : 'Tap';
}

export const tapStep: KindOfStep<'tap'> = {
  title: (tap, subject) => `${verbOf(tap)} ${quote(String(tap.on))}${describeWhich(tap)} in ${subject}`,
  needsRunning: true,
  prepare: (tap, context) =>
    tap.page === undefined && tap.value === undefined
      ? prepareTap(tap, context)
      : preparePageTap(tap, context),
  record(event, context) {
    const { lane, nameControl } = context;
    const gesture = gestureOf(event, 'tap', context);
    if (gesture) {
      const { on = WHOLE_PAGE, ...which } = namesOf(gesture, context);
      return {
        in: lane,
        on,
        ...which,
        at: gesture.at,
        button: gesture.button,
        hold: gesture.hold,
        answer: answerOf(gesture),
        double: (gesture.byHost && gesture.double) || undefined,
      };
    }
    if (event.kind !== 'tap' || isPagesOwn(event)) return undefined;
    const { page, id, pageValue, typed } = event;
    if (page !== undefined) return { in: lane, ...escapeReferences({ page, on: id, value: pageValue }) };
    if (typed) return undefined;
    const { name, list, nth } = nameControl(event);
    return { in: lane, on: name, list, nth };
  },
  toCall: ({ on, page, value, list, within, nth, double, button, hold, at, answer }, wait) =>
    page === undefined
      ? {
          method: 'tap',
          values: [on],
          options: { list, within, nth, double, button, hold, at, answer, wait },
        }
      : { method: 'tapPage', values: [page, on, value], options: { wait } },
};
