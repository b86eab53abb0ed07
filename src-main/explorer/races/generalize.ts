// What several runs have in common, written as a scenario would expect it: `${any}` stands for each part that differs.
import { createTokenizer } from '../../automation/variable-values/tokens.js';
import { isObject, own, type Json } from '../../protocol/values.js';
import { ANY, escapeReferences, followedBy } from '../../scenario-format/variables.js';
import type { Snapshot } from './snapshot.js';

/** A compound such as `order-17` or `1.2.3` is one token, since a part of it may be equal in a few runs by chance. */
const piecesOf = createTokenizer([], /([\p{L}\p{M}\p{N}_-]+(?:[.:][\p{L}\p{M}\p{N}_-]+)*)/u);

/** Identifies a number by the word before it and by the word after it, since either may stay the same. */
function signaturesAt(pieces: string[], index: number, key: string): string[] {
  const before = pieces[index - 2];
  const piece = pieces[index] ?? '';
  const after = pieces[index + 2];
  if (!/\d/.test(piece)) return [];
  const signatures = [...(before ? [`${before}<${piece}`] : []), ...(after ? [`${piece}>${after}`] : [])];
  return signatures.length > 0 ? signatures : [`${key}=${piece}`];
}

function signaturesIn(value: Json, key: string): string[] {
  if (typeof value === 'number') return [`${key}=${value}`];
  if (typeof value === 'string')
    return piecesOf(value).flatMap((_, index, pieces) => signaturesAt(pieces, index, key));
  if (Array.isArray(value)) return value.flatMap((item) => signaturesIn(item, key));
  return isObject(value) ? Object.entries(value).flatMap(([name, item]) => signaturesIn(item, name)) : [];
}

/** Says whether the number with this signature is a counter. */
export type Counters = (signature: string) => boolean;
export const ALL_COUNTERS: Counters = () => true;
export const NO_COUNTERS: Counters = () => false;

/** Takes a run with other values. A number that it has too does not come from the values, so it is a counter. */
export function countersIn({ lines, values }: Snapshot): Counters {
  const signatures = new Set([
    ...lines.flatMap(({ text }) => signaturesIn(text, '')),
    ...Object.entries(values).flatMap(([place, value]) => signaturesIn(value, place)),
  ]);
  return (signature) => signatures.has(signature);
}

export function commonText(texts: string[], isCounter: Counters, key = ''): string {
  const all = texts.map(piecesOf);
  const [first = []] = all;
  const agrees = (index: number, fromEnd: boolean): boolean =>
    !signaturesAt(first, index, key).some(isCounter) &&
    all.every((pieces) => pieces.at(fromEnd ? index - first.length : index) === first[index]);
  let kept: (string | null)[] = first.map((piece, index) => (agrees(index, false) ? piece : null));
  if (all.some(({ length }) => length !== first.length)) {
    // The wildcard must match at least one piece of the shortest text too.
    const room = Math.max(0, Math.min(...all.map(({ length }) => length)) - 1);
    const start = Math.min(room, kept.includes(null) ? kept.indexOf(null) : Infinity);
    const end = Math.max(
      first.length - (room - start),
      first.map((_, index) => agrees(index, true)).lastIndexOf(false) + 1,
    );
    kept = [...first.slice(0, start), null, ...first.slice(end)];
  }
  return kept.reduce<string>((text, piece) => {
    if (piece !== null) return text + escapeReferences(piece);
    return text.endsWith(ANY) ? text : followedBy(text, ANY);
  }, '');
}

export function commonValue(values: Json[], isCounter: Counters, key: string): Json {
  const [first = null] = values;
  if (values.every((value) => typeof value === 'string')) return commonText(values, isCounter, key);
  if (Array.isArray(first)) {
    if (!values.every((value) => Array.isArray(value) && value.length === first.length)) return ANY;
    const itemsAt = (index: number): Json[] => values.map((value) => (value as Json[])[index] ?? null);
    return first.map((_, index) => commonValue(itemsAt(index), isCounter, key));
  }
  if (!isObject(first))
    return values.every((value) => value === first) && !signaturesIn(first, key).some(isCounter)
      ? first
      : ANY;
  if (!values.every(isObject)) return ANY;
  return Object.fromEntries(
    Object.keys(first).flatMap((name) => {
      const members = values.map((value) => own(value as Record<string, Json>, name));
      return members.every((member) => member !== undefined)
        ? [[name, commonValue(members, isCounter, name)]]
        : [];
    }),
  );
}
