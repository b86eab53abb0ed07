// Finds the point at which a person would click a control, or what keeps them from it.
import { quote, truncate } from '@common/text/words';
import { overlaps, viewport } from '../reading/geometry';
import { isDisabled, isDropdown, isSetDirectly } from '../reading/roles';
import { ancestorsOf, boxesOf, elementAt, holds, parentOf } from '../reading/tree';

/** As fractions of its width and height. A badge may lie over a control's middle. */
const POINTS = [
  [0.5, 0.5],
  [0.2, 0.5],
  [0.8, 0.5],
  [0.5, 0.15],
  [0.5, 0.85],
] as const;

type Point = { x: number; y: number };

function describe(element: Element): string {
  const { localName, id, classList } = element;
  const attribute = id ? ` id="${id}"` : classList[0] && ` class="${classList.value}"`;
  const text =
    element.getAttribute('aria-label') ?? (element instanceof HTMLElement ? element.innerText : '');
  const words = truncate(text.replace(/\s+/g, ' ').trim(), 80);
  return `<${truncate(localName + (attribute ?? ''), 80)}>${words && `, which says ${quote(words)}`}`;
}

function pointOn(node: Element | Text, parts: Element[]): Point | { covering: Element | undefined } {
  let covering: Element | undefined;
  for (const box of boxesOf(node).filter((one) => overlaps(one, viewport()))) {
    const left = Math.max(0, box.left);
    const top = Math.max(0, box.top);
    for (const [across, down] of POINTS) {
      const x = Math.round(left + (Math.min(innerWidth, box.right) - left) * across);
      const y = Math.round(top + (Math.min(innerHeight, box.bottom) - top) * down);
      const hit = elementAt(x, y);
      if (!hit) continue;
      // A click on a text goes to what holds it. One within a control must not go to another control there.
      const inner = [...ancestorsOf(hit)].find(
        (one) => parts.includes(one) || one.matches('a[href], button'),
      );
      if (node instanceof Text ? holds(hit, node) : inner && parts.includes(inner)) return { x, y };
      covering ??= hit;
    }
  }
  return { covering };
}

export function aimAt(node: Element | Text): Point | { obstacle: string } {
  const element = node instanceof Text ? parentOf(node) : node;
  if (!element) return { obstacle: 'is gone' };
  if (node instanceof Element && isDisabled(node)) return { obstacle: 'is disabled' };
  const { labels } = node as Partial<HTMLInputElement>;
  // A click on its label does not open a select or a picker.
  const parts = [element, ...((!isDropdown(node) && !isSetDirectly(node) && labels) || [])];
  let covering: Element | undefined;
  // A bar that sticks to an edge covers a control only in some places.
  for (const block of [undefined, 'center', 'end', 'start'] as const)
    for (const part of parts) {
      if (block) part.scrollIntoView({ block, inline: 'nearest', behavior: 'instant' });
      const isScrolledAway = (hit: Point): boolean =>
        node instanceof Text && !block && elementAt(hit.x, hit.y) !== element;
      const point = pointOn(part === element ? node : part, parts);
      if ('covering' in point) covering = block ? (covering ?? point.covering) : undefined;
      else if (!isScrolledAway(point)) return point;
    }
  if (!covering) return { obstacle: 'cannot be scrolled into sight' };
  if (holds(covering, element)) return { obstacle: `takes no clicks, which go to ${describe(covering)}` };
  return { obstacle: `is covered by ${describe(covering)}` };
}
