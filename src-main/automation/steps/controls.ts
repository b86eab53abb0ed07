// Finds the control that a `tap` or a `type` step names.
import { sameJson } from '../../common/json/same-json.js';
import { didYouMean } from '../../common/text/nearest.js';
import { plural, quote } from '../../common/text/words.js';
import { pathOf } from '../../framework/paths.js';
import { controlsOf, findControls, pagesOf, type Control } from '../view-lines.js';
import type { Prepared, StepContext } from './kind.js';

interface WantedControl {
  name: string;
  list?: string;
  nth?: number;
  /** What to enter, if it is an input. */
  text?: string;
}

export async function prepareControl(
  { name, list, nth, text }: WantedControl,
  { observer, lane, label }: StepContext,
): Promise<Prepared> {
  const isInput = text !== undefined;
  const fits = ({ kind, tap }: Control): boolean =>
    (kind === 'input') === isInput && (list === undefined || tap.id === list);
  const view = await observer.view(lane);
  const controls = controlsOf(view).filter(fits);
  const found = findControls(controls, label ?? name);
  const control = found[(nth ?? 1) - 1];
  // Items that have one title and no id of their own all send the same tap.
  const isAmbiguous = nth === undefined && found.some((other) => !sameJson(other.tap, control?.tap));
  if (control && !isAmbiguous) {
    const tap = isInput ? { ...control.tap, value: text } : control.tap;
    return { act: () => observer.call('view.tap', { story: observer.story, path: pathOf(lane), ...tap }) };
  }
  const labels = controls.map((one) => one.label);
  const [page] = pagesOf(view);
  const hint =
    didYouMean(name, labels) ||
    (page ? ` For a control within its page, tap the page ${quote(page.id)} with the id that it sends.` : '');
  let message = `The view of ${lane} has no ${isInput ? 'input' : 'button or item'} ${quote(name)}.${hint}`;
  if (isAmbiguous)
    message = `The view of ${lane} has several controls called ${quote(name)}. Use an id, name the "list", or say which with "nth".`;
  else if (found.length > 0)
    message = `The view of ${lane} has only ${plural(found.length, 'control')} called ${quote(name)}, and the step is for number ${nth}.`;
  return { missing: { message, expected: name, actual: labels, seq: (await observer.mark()).seq } };
}
