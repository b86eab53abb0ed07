// Finds the control in a page that a step names, and acts on it.
import { toList } from '../../common/collections.js';
import { candidatesFor } from '../../common/pages/find-controls.js';
import { withoutSpaces } from '../../common/pages/lines.js';
import { didYouMean } from '../../common/text/nearest.js';
import { listOf, plural, quote } from '../../common/text/words.js';
import { pathOf } from '../../framework/paths.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { DialogAnswer, PageAction, PageControl } from '../../protocol/schemas/pages.js';
import { escapeReferences, spell } from '../../scenario-format/variables.js';
import { matches, type TextPattern } from '../match.js';
import { pagesOf, type ShownPage, type ShownView } from '../view-lines.js';
import type { Prepared, RecordingContext, StepContext } from './kind.js';

/** What a step has for `on` where it acts on a place in the page, and on no control. */
export const WHOLE_PAGE = '(page)';
const MOST_LABELS_SHOWN = 60;

const NOUNS: Partial<Record<PageAction['action'], string>> = { type: 'input', scroll: 'area that scrolls' };

export interface WantedInPage {
  /** Undefined for the page itself. */
  name: string | undefined;
  within?: string | string[];
  nth?: number;
  answer?: DialogAnswer | DialogAnswer[];
  action: PageAction;
}

type Placed = PageControl & { page: ShownPage };

const isText = (wanted: TextPattern, text: string): boolean =>
  typeof wanted === 'string' ? withoutSpaces(wanted) === withoutSpaces(text) : matches(wanted, text);

function isWithin({ holder, page }: Placed, wanted: TextPattern): boolean {
  if (isText(wanted, page.id)) return true;
  return (holder ?? page.content?.lines.map(({ text }) => text) ?? []).some((text) => isText(wanted, text));
}

async function missingIn({ observer }: StepContext, message: string, more: object = {}): Promise<Prepared> {
  return { missing: { message, ...more, seq: (await observer.mark()).seq } };
}

async function prepareAction(
  context: StepContext,
  page: string,
  action: PageAction,
  name = '',
): Promise<Prepared> {
  const { observer, lane } = context;
  const params = { story: observer.story, path: pathOf(lane), page, action };
  const { obstacle } = await observer.call('page.reach', params);
  if (obstacle === null) return { act: () => observer.call('page.act', params) };
  return missingIn(context, `In the page of ${lane}, ${quote(name || WHOLE_PAGE)} ${obstacle}.`);
}

function prepareWholePage(
  pages: ShownPage[],
  within: TextPattern[],
  action: PageAction,
  context: StepContext,
): Promise<Prepared> {
  const [page, other] = pages.filter(({ id }) => within.every((wanted) => isText(wanted, id)));
  if (page && !other) return prepareAction(context, page.id, action);
  const ids = listOf(
    pages.map(({ id }) => quote(id)),
    'or',
  );
  return missingIn(context, `Say which page of ${context.lane} is meant: give "within" ${ids}.`);
}

/** `view` must have been read with its controls. `others` are the labels of the controls outside its pages. */
export async function prepareInPage(
  view: ShownView,
  { name, within: written = [], nth, answer, action: given }: WantedInPage,
  context: StepContext,
  others: string[] = [],
): Promise<Prepared> {
  const { lane, finders } = context;
  const action = { ...given, answers: answer === undefined ? undefined : toList(answer) };
  const pages = pagesOf(view).filter(({ content }) => content);
  if (pages.length === 0)
    return missingIn(
      context,
      pagesOf(view).length === 0
        ? `The view of ${lane} has no page, and this step acts in one.`
        : `This step acts in the page of ${lane}, which is not drawn. Set "drawPages: true".`,
    );
  const within = toList(written).map((text, index) => finders.within?.[index] ?? spell(text));
  if (name === undefined || name === WHOLE_PAGE) return prepareWholePage(pages, within, action, context);

  const controls = pages.flatMap(
    (page) => page.content?.controls?.map((control) => ({ ...control, page })) ?? [],
  );
  const isHeld = (control: Placed): boolean => within.every((wanted) => isWithin(control, wanted));
  const find = (key: 'label' | 'id'): ReturnType<typeof candidatesFor<Placed>> =>
    candidatesFor(
      action.action,
      controls,
      (control) => isText(finders.label ?? name, control[key]) && isHeld(control),
    );
  const byLabel = find('label');
  const { all, isAmbiguous } = byLabel.all.length > 0 ? byLabel : find('id');
  const control = all[(nth ?? 1) - 1];
  if (control && !(isAmbiguous && nth === undefined))
    return prepareAction(context, control.page.id, { ...action, handle: control.handle }, control.label);

  const offered = candidatesFor(action.action, controls, ({ kind }) => kind !== 'text').all;
  const labels = [...new Set([...others, ...offered.map(({ label }) => label)])];
  const place =
    within.length > 0
      ? ` within ${listOf(
          toList(written).map((text) => quote(spell(text))),
          'and',
        )}`
      : '';
  const hint = labels.includes(name) ? '' : didYouMean(name, labels);
  let message = `The view of ${lane} has no ${NOUNS[action.action] ?? 'control'} ${quote(name)}${place} that can be seen.${hint}`;
  if (control)
    message = `The page of ${lane} has several controls called ${quote(name)}${place}. Give a text of its row as "within", or say which with "nth".`;
  else if (all.length > 0)
    message = `The page of ${lane} has only ${plural(all.length, 'control')} called ${quote(name)}${place}, so no number ${nth}.`;
  const choice = all.length === 0 && { expected: name, actual: labels.slice(0, MOST_LABELS_SHOWN) };
  return missingIn(context, message, { ...choice });
}

/** The event, if it is a gesture of this kind that a recording takes. */
export function gestureOf(
  event: StoryEvent,
  action: PageAction['action'],
  { drawsPages }: RecordingContext,
): EventOf<'gesture'> | undefined {
  return drawsPages && event.kind === 'gesture' && event.action === action ? event : undefined;
}

/** How a recorded step names a gesture's control. */
export function namesOf(
  gesture: EventOf<'gesture'>,
  { isClearWithoutPage }: RecordingContext,
): { on: string | undefined; within: string | string[] | undefined; nth: number | undefined } {
  const { label, within, nth } = gesture.control ?? {};
  const holders = [isClearWithoutPage(gesture) ? undefined : gesture.page, within].filter(
    (text) => text !== undefined,
  );
  return escapeReferences({ on: label, within: holders.length > 1 ? holders : holders[0], nth });
}

/** The part of a step's title that tells its control from others. */
export function describeWhich({ within, nth }: Pick<WantedInPage, 'within' | 'nth'>): string {
  const holder = toList(within ?? []).at(-1);
  return (holder === undefined ? '' : ` within ${quote(String(holder))}`) + (nth ? ` (number ${nth})` : '');
}

/** What the host's browser was told to answer, as a step has it. */
export function answerOf({ answers = [] }: EventOf<'gesture'>): WantedInPage['answer'] {
  return escapeReferences(answers.length > 1 ? answers : answers[0]);
}
