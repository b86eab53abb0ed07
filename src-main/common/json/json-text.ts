// Finds what JSON.parse would silently change: inexact numbers and duplicate keys.
import { placeOf, type ValuePath } from '../../protocol/places.js';
import { endOfString } from '../../protocol/rpc/nesting.js';
import { truncate } from '../text/words.js';

export interface Scalar {
  /** The same list for every scalar of a text: copy it to keep it. */
  path: ValuePath;
  offset: number;
  written: string;
}

/** Each string, number and word of a text that is JSON, or nearly. Keys are not among them. */
export function* scalarsOf(
  text: string,
  onKey?: (path: ValuePath, first: boolean) => void,
): Generator<Scalar> {
  const token = /[{}[\],"]|[^\s{}[\],:"]+/g;
  const path: ValuePath = [];
  let awaitsKey: 'first' | 'later' | undefined;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const { 0: lead, index: offset } = match;
    if (lead === '"') token.lastIndex = endOfString(text, offset) + 1;
    const step = path.at(-1);
    if (lead === '{' || lead === '[') {
      path.push(lead === '{' ? '' : 0);
      awaitsKey = lead === '{' ? 'first' : undefined;
    } else if (lead === '}' || lead === ']') {
      path.pop();
      awaitsKey = undefined;
    } else if (lead === ',') {
      if (typeof step === 'number') path[path.length - 1] = step + 1;
      else if (step !== undefined) awaitsKey = 'later';
    } else if (awaitsKey) {
      path[path.length - 1] = keyOf(text.slice(offset, token.lastIndex));
      onKey?.(path, awaitsKey === 'first');
      awaitsKey = undefined;
    } else yield { path, offset, written: text.slice(offset, token.lastIndex) };
  }
}

function keyOf(written: string): string {
  try {
    return written.includes('\\') ? String(JSON.parse(written)) : written.slice(1, -1);
  } catch {
    return written;
  }
}

const NUMBER = /^([-+]?)(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/;
/** Every double can be written in this many digits, and many languages write them all. */
const DOUBLE_DIGITS = 17;

/**
 * The number that would be sent, if that is not the written one. Rounding a fraction to the nearest double does
 * not count. An integer is often an id, and has to keep every digit.
 */
export function changedNumber(written: string): string | undefined {
  const [, sign, whole = '', fraction, exponent] = NUMBER.exec(written) ?? [];
  const digits = (whole + (fraction ?? '')).replace(/^0+/, '');
  if (sign === undefined || digits === '') return undefined;
  const value = Number(written);
  if (!Number.isFinite(value)) return 'null';
  if (value === 0) return '0';
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return undefined;
  const carried = String(value);
  const plain = String(Math.abs(value));
  const exact = BigInt(Math.abs(value)).toString();
  if (fraction === undefined && exponent === undefined) return digits === plain ? undefined : carried;
  const significant = digits.replace(/0+$/, '');
  const isDouble =
    [plain, exact].some((form) => form.replace(/0+$/, '') === significant) ||
    (exponent !== undefined && significant.length <= DOUBLE_DIGITS);
  return isDouble ? undefined : carried;
}

/** A number as people type it, such as `.5`, `+37`, `5.` or `007`. Undefined for other text, or if digits would be lost. */
export function typedNumber(typed: string): number | undefined {
  // Word processors and some keyboards write a true minus sign, or full-width digits.
  const written = typed
    .trim()
    .replace('\u2212', '-')
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'));
  const isNumber =
    /^[-+]?\.?\d/.test(written) && NUMBER.test(written) && changedNumber(written) === undefined;
  return isNumber ? Number(written) : undefined;
}

export interface ChangedNumber extends Scalar {
  becomes: string;
}

/** Nearly all text has no number this long or this large, and so need not be walked. */
const SUSPECT = /(?:^|[\s:,[])-?(?:\d{16}|[\d.]+[eE][-+]?\d\d)/;

export function* changedNumbersIn(text: string): Generator<ChangedNumber> {
  if (!SUSPECT.test(text)) return;
  for (const scalar of scalarsOf(text)) {
    const becomes = scalar.written.startsWith('"') ? undefined : changedNumber(scalar.written);
    if (becomes !== undefined) yield { ...scalar, path: [...scalar.path], becomes };
  }
}

export function describeChangedNumber({ path, written, becomes }: Omit<ChangedNumber, 'offset'>): string {
  const place = path.length > 0 ? ` at ${truncate(placeOf(path), 200)}` : '';
  return `The number ${truncate(written, 60)}${place} would arrive as ${becomes}, since numbers travel as doubles. Write it as a string.`;
}

/** A message about the first number in a text that would change, if there is one. */
export function whyInexact(text: string): string | undefined {
  const [first] = changedNumbersIn(text);
  return first && describeChangedNumber(first);
}

/** Names the first key that an object has twice. Only its last value survives parsing. */
export function describeDuplicateKey(text: string): string | undefined {
  const seen: Set<unknown>[] = [];
  let place: string | undefined;
  const scalars = scalarsOf(text, (path, first) => {
    if (first) seen[path.length] = new Set();
    if (seen[path.length]?.has(path.at(-1))) place ??= placeOf(path);
    seen[path.length]?.add(path.at(-1));
  });
  while (place === undefined && !scalars.next().done);
  return place === undefined
    ? place
    : `The key ${truncate(place, 200)} is given twice, and only its last value counts.`;
}
