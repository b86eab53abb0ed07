// Finds the control that a `tap` or a `type` step names.
import { sameJson } from '../../common/json/same-json.js';
import { didYouMean } from '../../common/text/nearest.js';
import { plural, quote } from '../../common/text/words.js';
import { pathOf } from '../../framework/paths.js';
import { controlsOf, findControls, pagesOf, type Control } from '../view-lines.js';
import type { Prepared, StepContext } from './kind.js';
import { prepareInPage, type WantedInPage } from './page-controls.js';

interface WantedControl {
  name: string;
  list?: string;
  nth?: number;
  /** What to enter, if it is an input. */
  text?: string;
  /** What to do if it is in a page. With `isOnlyInPage`, no other control will do. */
  inPage: WantedInPage;
  isOnlyInPage: boolean;
}

export async function prepareControl(
  { name, list, nth, text, inPage, isOnlyInPage }: WantedControl,
  context: StepContext,
): Promise<Prepared> {
  const { observer, lane, finders } = context;
  const isInput = text !== undefined;
  const fits = ({ kind, tap }: Control): boolean =>
    (kind === 'input') === isInput && (list === undefined || tap.id === list);
  const view = await observer.view(lane, true);
  const controls = controlsOf(view).filter(fits);
  const found = findControls(controls, finders.label ?? name);
  const labels = controls.map((one) => one.label);
  const hasDrawnPage = pagesOf(view).some(({ content }) => content);
  if (isOnlyInPage || (hasDrawnPage && found.length === 0 && list === undefined))
    return prepareInPage(view, inPage, context, labels);
  const control = found[(nth ?? 1) - 1];
  // Items that have one title and no id of their own all send the same tap.
  const isAmbiguous = nth === undefined && found.some((other) => !sameJson(other.tap, control?.tap));
  if (control && !isAmbiguous) {
    const tap = isInput ? { ...control.tap, value: text } : control.tap;
    return { act: () => observer.call('view.tap', { story: observer.story, path: pathOf(lane), ...tap }) };
  }
  const [page] = pagesOf(view);
  const hint =
    didYouMean(name, labels) ||
    (page ? ` For a control within its page ${quote(page.id)}, set "drawPages: true".` : '');
  let message = `The view of ${lane} has no ${isInput ? 'input' : 'button or item'} ${quote(name)}.${hint}`;
  if (isAmbiguous)
    message = `The view of ${lane} has several controls called ${quote(name)}. Use an id, name the "list", or say which with "nth".`;
  else if (found.length > 0)
    message = `The view of ${lane} has only ${plural(found.length, 'control')} called ${quote(name)}, and the step is for number ${nth}.`;
  return { missing: { message, expected: name, actual: labels, seq: (await observer.mark()).seq } };
}
