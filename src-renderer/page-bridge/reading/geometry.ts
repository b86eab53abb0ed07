// Where on a page something can be seen, at once or by scrolling.

export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Clipping {
  area: Area;
  /** For what is positioned absolutely, and so leaves the boxes that are not positioned themselves. */
  absolute: Area;
}

/** A box that hides its text from all but screen readers has a size of one pixel. */
const SMALLEST_SIZE = 1.5;
const NOWHERE: Area = { left: 0, top: 0, right: 0, bottom: 0 };
const CLIPPED_AWAY = /^(?:inset\((?:[5-9]\d|100)%\)|circle\(0(?:px|%)?[ )])/;

export const viewport = (): Area => ({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });

export function overlaps(a: Area, b: Area): boolean {
  return (
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > SMALLEST_SIZE &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SMALLEST_SIZE
  );
}

/** Nobody can scroll to what is before the page's beginning. */
export function clippingOfPage(): Clipping {
  const isRightToLeft = getComputedStyle(document.body ?? document.documentElement).direction === 'rtl';
  const area = {
    left: isRightToLeft ? -Infinity : -scrollX,
    top: -scrollY,
    right: Infinity,
    bottom: Infinity,
  };
  return { area, absolute: area };
}

/** The area in which an element's own box can be seen. */
export function areaFor({ position, clip, clipPath }: CSSStyleDeclaration, outer: Clipping): Area {
  if (CLIPPED_AWAY.test(clipPath)) return NOWHERE;
  if (position !== 'absolute' && position !== 'fixed') return outer.area;
  if (/^rect\(([01]px),? \1,? \1,? \1\)$/.test(clip)) return NOWHERE;
  return position === 'fixed' ? viewport() : outer.absolute;
}

export const scrolls = (overflow: string): boolean => /auto|scroll|overlay/.test(overflow);

function areaWithin(element: Element, style: CSSStyleDeclaration, own: Area): Area {
  const { overflowX, overflowY, display } = style;
  // The overflow of these two is the window's. A dialog turns it off for as long as it is open.
  const isRoot = element === document.body || element === document.documentElement;
  if ((overflowX === 'visible' && overflowY === 'visible') || isRoot || /^(?:inline|contents)$/.test(display))
    return own;
  const box = element.getBoundingClientRect();
  if (!overlaps(box, own)) return NOWHERE;
  // Where a text is cut short depends on the font, so all of it counts as seen.
  const isCutShort = style.textOverflow === 'ellipsis' || /^\d/.test(style.webkitLineClamp);
  const span = (overflow: string, start: 'left' | 'top', end: 'right' | 'bottom'): [number, number] => {
    if (isCutShort || scrolls(overflow)) return [-Infinity, Infinity];
    if (overflow === 'visible') return [own[start], own[end]];
    return [Math.max(own[start], box[start]), Math.min(own[end], box[end])];
  };
  const [left, right] = span(overflowX, 'left', 'right');
  const [top, bottom] = span(overflowY, 'top', 'bottom');
  return { left, top, right, bottom };
}

/** For an element's children. `own` is what `areaFor` gave. */
export function clippingWithin(
  element: Element,
  style: CSSStyleDeclaration,
  own: Area,
  outer: Clipping,
): Clipping {
  const area = areaWithin(element, style, own);
  return { area, absolute: style.position === 'static' && own !== NOWHERE ? outer.absolute : area };
}
