// Keeps each comment with the value that it is about, when the values around it change.
import { isDeepStrictEqual } from 'node:util';
import { diffArrays } from 'diff';
import { isNode, isPair, visit, type Node, type YAMLMap, type YAMLSeq } from 'yaml';
import { likeness, markWords } from '../../common/diff/word-diff.js';
import { isObject } from '../../protocol/values.js';

/** Past this many pairs, the items of a stretch are paired in order. */
const MOST_COMPARED = 400;

export function passComments(from: unknown, to: Node): Node {
  if (isNode(from))
    Object.assign(to, {
      comment: from.comment,
      commentBefore: from.commentBefore,
      spaceBefore: from.spaceBefore,
    });
  return to;
}

/** What was said of a value that is gone stays where that was: above `next`, or else at the end of what held it. */
export function leaveComments(gone: unknown, next: unknown, holder: YAMLMap | YAMLSeq): void {
  const found: (string | null | undefined)[] = [];
  for (const part of isPair(gone) ? [gone.key, gone.value] : [gone])
    if (isNode(part))
      visit(part, { Node: (_role, { commentBefore, comment }) => void found.push(commentBefore, comment) });
  const joined = (...comments: typeof found): string | undefined =>
    comments.filter(Boolean).join('\n') || undefined;
  if (isNode(next)) next.commentBefore = joined(...found, next.commentBefore);
  else holder.comment = joined(...found, holder.comment);
}

const wordsOf = (value: unknown): string =>
  isObject(value) || Array.isArray(value) ? Object.values(value).map(wordsOf).join(' ') : String(value);

/** The likest pair first, and then those on either side of it, so that the order stays. */
function pairUp(gone: [number, string][], came: string[]): (number | undefined)[] {
  if (gone.length === 0 || gone.length * came.length > MOST_COMPARED || gone.length * came.length <= 1)
    return came.map((_, index) => gone[index]?.[0]);
  const scored = gone.flatMap(([, old], from) =>
    came.map((text, to) => ({ from, to, score: likeness(markWords(old, text)) })),
  );
  const { from, to } = scored.reduce((best, one) => (one.score > best.score ? one : best));
  return [
    ...pairUp(gone.slice(0, from), came.slice(0, to)),
    gone[from]?.[0],
    ...pairUp(gone.slice(from + 1), came.slice(to + 1)),
  ];
}

/** For each item of a list as it is to be, the place of the one that it was or is a rewording of. */
export function formerPlaces(before: unknown[], after: unknown[]): (number | undefined)[] {
  const changed = after.filter((item, index) => !isDeepStrictEqual(item, before[index]));
  if (before.length === after.length && changed.length <= 1) return [...after.keys()];
  let from = 0;
  let gone = [] as [number, string][];
  return diffArrays(before, after, { comparator: isDeepStrictEqual }).flatMap(({ added, removed, value }) => {
    const places = added ? pairUp(gone, value.map(wordsOf)) : value.map(() => from++);
    gone = removed ? places.map((place = 0) => [place, wordsOf(before[place])]) : [];
    return removed ? [] : places;
  });
}
