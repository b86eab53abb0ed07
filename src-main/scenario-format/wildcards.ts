// Expected text and values in which `${any}` stands for a part that differs from run to run.
import type { Json } from '../protocol/values.js';
import { ANY, mapStrings, REFERENCE, soleReferenceOf, spell, substitute, wildcardOf } from './variables.js';

export type Variables = ReadonlyMap<string, Json>;

/** What a faulty module prints in place of an id or a time. A wildcard within text does not match these. */
const BROKEN_VALUES = {
  alone: 'null|None',
  anywhere: String.raw`\b(?:undefined|NaN|Invalid Date)\b|\[object Object\]`,
};
export const BROKEN_VALUE = new RegExp(`^(?:${BROKEN_VALUES.alone})$|${BROKEN_VALUES.anywhere}`);
/** A gap as part of a regular expression, for code that has no `TextWithGaps`. */
export const GAP = String.raw`(?!(?:${BROKEN_VALUES.alone})\b)(?:(?!${BROKEN_VALUES.anywhere}).)+`;

/** Text with wildcards in it. It is an asymmetric matcher, so `matches` accepts it. */
export class TextWithGaps {
  constructor(
    /** The texts around the gaps. There is one more of them than there are gaps. */
    private readonly pieces: string[],
    /** For each gap, the variable that saves it. */
    private readonly names: (string | undefined)[],
    private readonly saved: Map<string, Json>,
    /** Whether it may match a part of a line. */
    private readonly within: boolean,
  ) {}

  /** Each gap takes as little as it can. That finds a match if there is one, in linear time. */
  asymmetricMatch(actual: unknown): boolean {
    if (typeof actual !== 'string') return false;
    const [first = '', ...rest] = this.pieces;
    const start = actual.indexOf(first);
    if (start < 0 || (start > 0 && !this.within)) return false;
    let at = start + first.length;
    const gaps: string[] = [];
    for (const [index, piece] of rest.entries()) {
      const isEnd = index === rest.length - 1 && (!this.within || piece === '');
      const found = isEnd ? actual.length - piece.length : actual.indexOf(piece, at + 1);
      if (found <= at || !actual.startsWith(piece, found)) return false;
      gaps.push(actual.slice(at, found));
      at = found + piece.length;
    }
    if (gaps.some((gap) => BROKEN_VALUE.test(gap))) return false;
    this.names.forEach((name, index) => name !== undefined && this.saved.set(name, gaps[index] ?? ''));
    return true;
  }

  toJSON(): string {
    return this.pieces.join(ANY);
  }
}

/** Expected text: a string if it has no wildcard. On a match, each `${any as name}` is stored in `saved`. */
export function expectedText(
  written: string,
  variables: Variables,
  saved = new Map<string, Json>(),
  within = false,
): string | TextWithGaps {
  const pieces: string[] = [];
  const names: (string | undefined)[] = [];
  let piece = '';
  let at = 0;
  for (const { 0: whole, 1: name, index } of written.matchAll(REFERENCE)) {
    piece += written.slice(at, index);
    at = index + whole.length;
    const wildcard = name === undefined || variables.has(name) ? undefined : wildcardOf(name);
    if (wildcard) {
      pieces.push(piece);
      names.push(wildcard.saves);
      piece = '';
    } else if (name === undefined) piece += '${';
    else piece += variables.has(name) ? spell(variables.get(name)) : whole;
  }
  piece += written.slice(at);
  return names.length === 0 ? piece : new TextWithGaps([...pieces, piece], names, saved, within);
}

/** Like `substitute`, for a value that is compared. A wildcard that is a whole string matches a value of any type. */
export function expectedValue(
  written: unknown,
  variables: Variables,
  saved = new Map<string, Json>(),
): unknown {
  return mapStrings(written, (text) => {
    if (text === `$${ANY}`)
      return { asymmetricMatch: (actual: unknown) => actual === ANY, toJSON: () => ANY };
    const name = soleReferenceOf(text);
    if (name === undefined) return expectedText(text, variables, saved);
    const saves = variables.has(name) ? undefined : wildcardOf(name)?.saves;
    if (saves === undefined) return substitute(text, variables);
    const asymmetricMatch = (actual: unknown): boolean => {
      if (actual !== undefined) saved.set(saves, actual as Json);
      return actual !== undefined;
    };
    return { asymmetricMatch, toJSON: () => ANY };
  });
}

/** Whether a name in a step can mean this lane. A variable in the name stands for any text, since it is made anew in each run. */
export function canMean(written: string | undefined, lane: string): boolean {
  if (written === undefined) return false;
  const withGaps = written.replace(REFERENCE, () => ANY);
  const pattern = expectedText(withGaps, new Map());
  return written === lane || (typeof pattern !== 'string' && pattern.asymmetricMatch(lane));
}
