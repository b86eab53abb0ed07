// Whether a person can see something, given all that its ancestors do to it.
import { backdropOfPage, backdropWithin, doubtAbout, type Backdrop } from './colors';
import type { DoubtedText } from './content';
import { areaFor, clippingOfPage, clippingWithin, overlaps, type Area, type Clipping } from './geometry';
import { boxOf } from './tree';

const FAINTEST_OPACITY = 0.03;

/** How an element and its content are drawn. */
export interface Sight {
  element: Element;
  style: CSSStyleDeclaration;
  /** Where its own box can be seen. */
  area: Area;
  clipping: Clipping;
  backdrop: Backdrop;
  opacity: number;
}

/** What pixels have said of doubted texts. */
export const verdicts = new WeakMap<Node, { fingerprint: string; isSeen: boolean }>();

export function sightOf(element: Element, style: CSSStyleDeclaration, outer: Sight | undefined): Sight {
  const clipping = outer?.clipping ?? clippingOfPage();
  const area = areaFor(style, clipping);
  return {
    element,
    style,
    area,
    clipping: clippingWithin(element, style, area, clipping),
    backdrop: backdropWithin(style, outer?.backdrop ?? backdropOfPage()),
    opacity: (outer?.opacity ?? 1) * Number(style.opacity) * Number(!style.filter.includes('opacity(0)')),
  };
}

export const isConcealed = ({ style, opacity }: Sight): boolean =>
  style.visibility !== 'visible' || opacity < FAINTEST_OPACITY;

export const hasPlace = ({ element, area }: Sight): boolean =>
  overlaps(element.getBoundingClientRect(), area);

/** For a text that is not seen. The words follow "it". */
export function whyUnseen(node: Text, sight: Sight): string {
  if (sight.style.visibility !== 'visible') return 'is hidden';
  if (isConcealed(sight)) return 'is transparent';
  const box = boxOf(node);
  if (parseFloat(sight.style.fontSize) < 2 || !overlaps(box, box)) return 'has no size';
  return overlaps(box, sight.clipping.area)
    ? 'has the color of its background'
    : 'is cut off or out of reach';
}

/** `node` is a text of the element, or the element itself if it draws a value. Unanswered doubts go to `doubts`. */
export function isTextSeen(node: Element | Text, sight: Sight, doubts: DoubtedText[]): boolean {
  if (isConcealed(sight)) return false;
  const box = boxOf(node);
  const isSqueezed = parseFloat(sight.style.fontSize) < 2;
  if (isSqueezed || !overlaps(box, node instanceof Text ? sight.clipping.area : sight.area)) return false;
  const doubt = doubtAbout(sight.element, sight.style, box, sight.backdrop, sight.opacity);
  if (!doubt) return true;
  const verdict = verdicts.get(node);
  if (verdict?.fingerprint === doubt.fingerprint) return verdict.isSeen;
  doubts.push({ node, fingerprint: doubt.fingerprint });
  return doubt.seemsSeen;
}
