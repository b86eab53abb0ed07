// What tells apart controls that have one name: the texts around each, as far as they are its alone.
import { groupBy } from '@common/collections';
import type { Found, PageContent } from './content';
import { isDropdown } from './roles';
import { ancestorsOf } from './tree';

const MOST_TEXTS = 12;

export const isRow = (element: Element): boolean =>
  element.matches('li, tr, article, [role=row], [role=listitem]');

function countsOf(alike: Found[]): Map<Element, number> {
  const counts = new Map<Element, number>();
  for (const { node } of alike.length > 1 ? alike : [])
    for (const ancestor of ancestorsOf(node)) counts.set(ancestor, (counts.get(ancestor) ?? 0) + 1);
  return counts;
}

function holderOf(control: Found, counts: Map<Element, number>, content: PageContent): string[] | null {
  const select = control.node.parentElement?.closest('select');
  if (isDropdown(select)) return [content.controlAt.get(select)?.label ?? ''];
  const names: string[] = [];
  let span: [number, number] | undefined;
  let isBounded = false;
  for (const ancestor of ancestorsOf(control.node)) {
    isBounded = (counts.get(ancestor) ?? 0) > 1;
    if (isBounded) break;
    span = content.spans.get(ancestor) ?? span;
    names.push(ancestor.getAttribute('aria-label') ?? '');
    isBounded = isRow(ancestor);
    if (isBounded) break;
  }
  if (!isBounded) return null;
  const [start = 0, end = 0] = span ?? [];
  const texts = content.lines.slice(start, Math.min(end, start + MOST_TEXTS)).map(({ text }) => text);
  return [...new Set([...texts, ...names])].filter((text) => text !== '' && text !== control.label);
}

/** Returns the function that gives a control's `holder`. */
export function holdersIn(content: PageContent): (control: Found) => string[] | null {
  const groupOf = ({ kind, label }: Found): string =>
    `${kind === 'text' || kind === 'area' ? kind : ''} ${label}`;
  const groups = groupBy(content.controls, groupOf);
  const counted = new Map<string, Map<Element, number>>();
  return (control) => {
    const group = groupOf(control);
    const counts = counted.get(group) ?? countsOf(groups.get(group) ?? []);
    counted.set(group, counts);
    return holderOf(control, counts, content);
  };
}
