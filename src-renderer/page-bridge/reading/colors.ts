// Guesses from styles whether a text stands out from its background. Only pixels can be sure.
import { overlaps } from './geometry';
import { ancestorsOf } from './tree';

type Color = [red: number, green: number, blue: number, alpha: number];

/** What is painted behind something: one color or, for a gradient, each of its colors. */
export interface Backdrop {
  colors: Color[];
  /** A picture or an effect is part of it, so the colors may be wrong. */
  isUncertain: boolean;
}

/** No channel of a text that cannot be seen differs from its background by more than this, of 255. */
export const FAINTEST = 12;
/** A text with less contrast is worth a look at its pixels. */
const SUSPECT = 40;
const COLOR = /(?:rgba?|hsla?|(?:ok)?l(?:ab|ch)|color)\([^()]*\)/g;
const MOST_NEIGHBOURS = 60;

const known = new Map<string, Color>();
let canvas: OffscreenCanvasRenderingContext2D | null | undefined;

function colorOf(written: string): Color {
  let color = known.get(written);
  if (color) return color;
  const [red = 0, green = 0, blue = 0, alpha = 1] = written.match(/[\d.]+/g)?.map(Number) ?? [];
  color = [red, green, blue, alpha];
  if (!written.startsWith('rgb')) {
    // Painting converts any other color space.
    canvas ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    canvas?.clearRect(0, 0, 1, 1);
    if (canvas) canvas.fillStyle = written;
    canvas?.fillRect(0, 0, 1, 1);
    const [r = 0, g = 0, b = 0, a = 0] = canvas?.getImageData(0, 0, 1, 1).data ?? [];
    color = [r, g, b, a / 255];
  }
  known.set(written, color);
  return color;
}

function over([red, green, blue, alpha]: Color, below: Color): Color {
  const mix = (own: number, other: number): number => own * alpha + other * (1 - alpha);
  return [mix(red, below[0]), mix(green, below[1]), mix(blue, below[2]), 1];
}

export function backdropOfPage(): Backdrop {
  const { colorScheme } = getComputedStyle(document.documentElement);
  const prefersDark = matchMedia('(prefers-color-scheme: dark)').matches;
  const isDark = colorScheme.includes('dark') && (prefersDark || !colorScheme.includes('light'));
  return { colors: [isDark ? [18, 18, 18, 1] : [255, 255, 255, 1]], isUncertain: false };
}

export function backdropWithin(style: CSSStyleDeclaration, outer: Backdrop): Backdrop {
  const { backgroundColor, backgroundImage, mixBlendMode, webkitBackgroundClip } = style;
  const color = colorOf(backgroundColor);
  const hasEffect = mixBlendMode !== 'normal' || webkitBackgroundClip === 'text';
  if (color[3] === 0 && backgroundImage === 'none' && !hasEffect) return outer;
  const flat = (color[3] === 1 ? [color] : outer.colors).map((below) => over(color, below));
  const stops = backgroundImage.includes('gradient(') ? (backgroundImage.match(COLOR) ?? []) : [];
  return {
    colors: stops.length > 0 ? stops.map((stop) => over(colorOf(stop), flat[0] ?? color)) : flat,
    isUncertain: hasEffect || backgroundImage.includes('url(') || (color[3] < 1 && outer.isUncertain),
  };
}

function isPainted(element: Element, pseudo?: string): boolean {
  const { backgroundColor, backgroundImage, content } = getComputedStyle(element, pseudo);
  if (pseudo && (content === 'none' || content === 'normal')) return false;
  const isPicture =
    /^(?:img|canvas|video|iframe)$/.test(element.localName) || element instanceof SVGGeometryElement;
  return isPicture || backgroundImage !== 'none' || colorOf(backgroundColor)[3] > 0;
}

/** Whether something else than its ancestors' backgrounds may be painted behind a text. */
function hasPaintedNeighbour(parent: Element, box: DOMRect): boolean {
  let inner: Element | undefined;
  for (const ancestor of ancestorsOf(parent)) {
    if (isPainted(ancestor, '::before') || isPainted(ancestor, '::after')) return true;
    const siblings = [...ancestor.children].filter((child) => child !== inner).slice(0, MOST_NEIGHBOURS);
    const near = siblings.filter((sibling) => overlaps(sibling.getBoundingClientRect(), box));
    const all = near
      .flatMap((sibling) => [sibling, ...sibling.querySelectorAll('*')])
      .slice(0, MOST_NEIGHBOURS);
    if (all.some((other) => overlaps(other.getBoundingClientRect(), box) && isPainted(other))) return true;
    if (colorOf(getComputedStyle(ancestor).backgroundColor)[3] === 1) return false;
    inner = ancestor;
  }
  return false;
}

export interface Doubt {
  /** What styles alone suggest. */
  seemsSeen: boolean;
  /** Changes with all that the guess rests on. */
  fingerprint: string;
}

/** Undefined for a text that clearly stands out. */
export function doubtAbout(
  parent: Element,
  style: CSSStyleDeclaration,
  box: DOMRect,
  backdrop: Backdrop,
  opacity: number,
): Doubt | undefined {
  const written = parent instanceof SVGElement ? style.fill : style.webkitTextFillColor;
  if (style.webkitBackgroundClip === 'text' || !/^[a-z]+\([\d.]|^color\(/.test(written)) return undefined;
  const [red, green, blue, alpha] = colorOf(written);
  const contrasts = backdrop.colors.map((below) => {
    const painted = over([red, green, blue, alpha * opacity], below);
    return Math.max(...painted.map((channel, index) => Math.abs(channel - (below[index] ?? 0))));
  });
  if (Math.min(...contrasts) > SUSPECT) return undefined;
  const isOutlined = style.textShadow !== 'none' || parseFloat(style.webkitTextStrokeWidth) > 0;
  const mayShow = alpha > 0 && (backdrop.isUncertain || hasPaintedNeighbour(parent, box));
  const seemsSeen = Math.max(...contrasts) > FAINTEST || isOutlined || mayShow;
  // Text that is clipped out of an ancestor's background has no color to take away.
  if (alpha === 0 && backdrop.isUncertain) return undefined;
  return {
    seemsSeen,
    fingerprint: JSON.stringify([written, backdrop, opacity, seemsSeen, box.width, box.height]),
  };
}
