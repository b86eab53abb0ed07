// Keeps each comment with the value that it is about, when the values around it change.
import { isNode, isPair, visit, type Node, type YAMLMap, type YAMLSeq } from 'yaml';
import { align } from '../../common/diff/align.js';
import { pairByLikeness } from '../../common/diff/pairing.js';
import { sameJson } from '../../common/json/same-json.js';
import { isObject } from '../../protocol/values.js';

export function passComments(from: unknown, to: Node): Node {
  if (isNode(from))
    Object.assign(to, {
      comment: from.comment,
      commentBefore: from.commentBefore,
      spaceBefore: from.spaceBefore,
    });
  return to;
}

/** The parser gives the comment above a list's first item to the list. This gives it to the item. */
export function moveCommentToFirst(list: YAMLSeq): void {
  const [first] = list.items;
  if (!isNode(first) || first.commentBefore) return;
  first.commentBefore = list.commentBefore;
  list.commentBefore = undefined;
}

/** Keeps the comments of a removed value: above `next`, or else at the end of `holder`. */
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

/** For each item of the new list, the index of the old item that it is or that it rewords. */
export function formerPlaces(before: unknown[], after: unknown[]): (number | undefined)[] {
  const changed = after.filter((item, index) => !sameJson(item, before[index]));
  if (before.length === after.length && changed.length <= 1) return [...after.keys()];
  return align(before, after, sameJson).flatMap((hunk) => {
    if (hunk.same) return hunk.after.map((_, index) => hunk.start + index);
    const [old = [], fresh = []] = [hunk.before, hunk.after].map((items) =>
      items.map((item, index) => ({ text: wordsOf(item), place: hunk.start + index })),
    );
    const pairs = pairByLikeness(fresh, old, true);
    return fresh.map((item) => pairs.get(item)?.place);
  });
}
