// What a page says with no text node: the content of `::before` and `::after`, and how full a bar is.

/** Bullets, quotes, arrows and the glyphs of icon fonts are decoration. */
const MEANINGFUL = /[\p{L}\p{N}\p{Sc}%★☆]/u;
const STRINGS = /^(?:"(?:[^"\\]|\\.)*" ?)+(?=$|\/)/;

/** Empty for decoration, for what is hidden, and for a counter, whose value no script can read. */
export function generatedText(element: Element, pseudo: '::before' | '::after'): string {
  const style = getComputedStyle(element, pseudo);
  const strings = STRINGS.exec(style.content)?.[0];
  if (!strings) return '';
  const { display, visibility, opacity, transform, fontSize } = style;
  const isHidden =
    display === 'none' ||
    visibility !== 'visible' ||
    Number(opacity) === 0 ||
    transform.startsWith('matrix(0, 0,') ||
    parseFloat(fontSize) === 0;
  const text = strings.replace(/\\([\da-f]{1,6} ?|.)|" "|^"|" ?$/g, (_, escaped = '') =>
    /^[\da-f]/.test(escaped as string) ? ' ' : (escaped as string),
  );
  return !isHidden && MEANINGFUL.test(text) ? text : '';
}

/** Undefined for any other element, and for a bar that does not know how far it is. */
export function fillOfBar(element: Element): string | undefined {
  const percent = (now: number, least: number, most: number): string =>
    `${Math.round((100 * (now - least)) / (most - least || 1))}%`;
  if (element instanceof HTMLMeterElement) return percent(element.value, element.min, element.max);
  if (element instanceof HTMLProgressElement)
    return element.position < 0 ? undefined : percent(element.value, 0, element.max);
  const { role, ariaValueNow, ariaValueMin, ariaValueMax } = element;
  if ((role !== 'progressbar' && role !== 'meter') || !ariaValueNow) return undefined;
  return percent(Number(ariaValueNow), Number(ariaValueMin ?? 0), Number(ariaValueMax ?? 100));
}
