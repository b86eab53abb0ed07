import { truncate } from '@common/text/words';
import type { PageReading, SeenLine } from '@protocol';
import type { Line, PageContent } from './content';
import { boxOf, elementAt, holds, parentOf } from './tree';

const LONGEST_QUESTION = 1000;

/** Undefined if it is scrolled out of sight, or behind something. */
function boxInSight({ nodes }: Line): number[] | undefined {
  const boxes = nodes.map(boxOf);
  const left = Math.max(0, Math.min(...boxes.map((box) => box.left)));
  const top = Math.max(0, Math.min(...boxes.map((box) => box.top)));
  const width = Math.min(innerWidth, Math.max(...boxes.map((box) => box.right))) - left;
  const height = Math.min(innerHeight, Math.max(...boxes.map((box) => box.bottom))) - top;
  const [first] = nodes;
  const hit = width > 0 && height > 0 ? elementAt(left + Math.min(4, width / 2), top + height / 2) : null;
  const owner = first instanceof Text ? parentOf(first) : first;
  const isInSight = hit && owner && (holds(owner, hit) || hit === parentOf(owner) || nodes.length > 1);
  return isInSight ? [left, top, width, height].map(Math.round) : undefined;
}

/** `questions` are those of the dialogs that the latest gesture has opened. */
export function toReading(
  content: PageContent,
  questions: string[],
  shown: number,
  withBoxes = false,
): PageReading {
  const lines = content.lines
    .filter(({ text }) => text !== '')
    .map((line): SeenLine => ({
      kind: line.kind,
      text: line.text,
      ...(withBoxes && { box: boxInSight(line) }),
    }));
  const dialogs = questions.map((text): SeenLine => ({
    kind: 'dialog',
    text: truncate(text, LONGEST_QUESTION),
  }));
  return {
    lines: [...dialogs, ...lines],
    size: { width: innerWidth, height: innerHeight },
    shown,
    hasGraphics: content.hasGraphics || undefined,
  };
}
