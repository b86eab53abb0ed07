// Judges doubted texts by two screenshots, one with them and one without.
import { unobserved } from '../mutations';
import { FAINTEST } from '../reading/colors';
import type { DoubtedText } from '../reading/content';
import { verdicts } from '../reading/sight';
import { boxOf, elementAt, parentOf } from '../reading/tree';

const WITHOUT_TEXT =
  ';-webkit-text-fill-color:transparent!important;-webkit-text-stroke-color:transparent!important;fill:transparent!important;text-shadow:none!important;transition:none!important';

const elementOf = ({ node }: DoubtedText): Element | null => (node instanceof Text ? parentOf(node) : node);

/** A screenshot says nothing of a text that is scrolled out of sight, or behind a dialog. */
export function isInSight(doubt: DoubtedText): boolean {
  const { x, y, width, height } = boxOf(doubt.node);
  return elementAt(x + width / 2, y + height / 2) === elementOf(doubt);
}

/** Returns the function that shows them again. */
export function hideTexts(doubts: DoubtedText[]): () => void {
  const styles = new Map(
    doubts.flatMap((doubt) => elementOf(doubt) ?? []).map((one) => [one, one.getAttribute('style')]),
  );
  unobserved(() => {
    for (const [element, style] of styles) element.setAttribute('style', (style ?? '') + WITHOUT_TEXT);
  });
  return () =>
    unobserved(() => {
      for (const element of styles.keys()) {
        const style = element.getAttribute('style')?.replace(WITHOUT_TEXT, '');
        if (style) element.setAttribute('style', style);
        else element.removeAttribute('style');
      }
    });
}

async function decode(png: string): Promise<OffscreenCanvasRenderingContext2D | null> {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (one) => one.charCodeAt(0))]));
  const canvas = new OffscreenCanvas(picture.width, picture.height).getContext('2d', {
    willReadFrequently: true,
  });
  canvas?.drawImage(picture, 0, 0, innerWidth, innerHeight);
  return canvas;
}

export async function judge(doubts: DoubtedText[], shown: string, hidden: string): Promise<void> {
  const pictures = await Promise.all([shown, hidden].map(decode));
  for (const { node, fingerprint } of doubts) {
    const { x, y, width, height } = boxOf(node);
    if (width < 1 || height < 1) continue;
    const [a = [], b = []] = pictures.map((picture) => picture?.getImageData(x, y, width, height).data);
    verdicts.set(node, {
      fingerprint,
      isSeen: a.some((channel, index) => Math.abs(channel - (b[index] ?? 0)) > FAINTEST),
    });
  }
}
