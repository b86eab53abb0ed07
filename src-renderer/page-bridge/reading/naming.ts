// Which control a person meant, and how a step finds it again.
import { candidatesFor } from '@common/pages/find-controls';
import { withoutSpaces } from '@common/pages/lines';
import type { Gesture, PageNaming } from '@protocol';
import type { Found, PageContent } from './content';
import { holdersIn, isRow } from './holders';
import { ancestorsOf, holds, parentOf } from './tree';

export function firstWithin(
  element: Element,
  { controls }: PageContent,
  kinds: Found['kind'][],
): Found | undefined {
  return controls.find(({ kind, node }) => kinds.includes(kind) && holds(element, node));
}

/** The control that holds an element, or else a text on which a click does the same. */
export function controlFor(element: Element, content: PageContent): Found | undefined {
  const ancestors = [...ancestorsOf(element)];
  for (const ancestor of ancestors) {
    const found = content.controlAt.get(
      ancestor instanceof HTMLLabelElement ? (ancestor.control ?? ancestor) : ancestor,
    );
    if (found && found.kind !== 'text') return found;
  }
  const isPointer = (one: Element | null): boolean =>
    one !== null && getComputedStyle(one).cursor === 'pointer';
  const whole = ancestors.find((one) => isRow(one) || (isPointer(one) && !isPointer(parentOf(one))));
  return content.controlAt.get(element) ?? (whole && firstWithin(whole, content, ['text']));
}

/** By its name, else by a text beside it, else by its place among those of its name. */
export function namingOf(control: Found, action: Gesture['action'], content: PageContent): PageNaming {
  const { label, isUnnamed } = control;
  const alike = content.controls.filter((other) => withoutSpaces(other.label) === withoutSpaces(label));
  const isFoundBy = (fits: (other: Found) => boolean): boolean => {
    const { all, isAmbiguous } = candidatesFor(action, alike, fits);
    return all[0] === control && !isAmbiguous;
  };
  if (isFoundBy(() => true) && (!isUnnamed || ![...ancestorsOf(control.node)].some(isRow)))
    return { label, isUnnamed };
  const holderOf = holdersIn(content);
  const holders = new Map(alike.map((other) => [other, holderOf(other)]));
  // A text with digits, such as a time or a count, is the more likely to change.
  const within = [...(holders.get(control) ?? [])]
    .sort((a, b) => Number(/\d/.test(a)) - Number(/\d/.test(b)))
    .find((text) => isFoundBy((other) => holders.get(other)?.includes(text) ?? true));
  if (within !== undefined || isFoundBy(() => true)) return { label, within, isUnnamed };
  return {
    label,
    nth: candidatesFor(action, alike, () => true).all.indexOf(control) + 1 || undefined,
    isUnnamed,
  };
}
