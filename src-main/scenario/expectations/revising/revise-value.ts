// Changes an expected value, view or list of texts as little as will make it match.
import { matches } from '../../../automation/match.js';
import { isSameLine, readLine, writeLine, type ViewLine } from '../../../automation/view-lines.js';
import { toList } from '../../../common/collections.js';
import { align } from '../../../common/diff/align.js';
import { nearestLine, pairByLikeness } from '../../../common/diff/pairing.js';
import { isObject, own } from '../../../protocol/values.js';
import type { WrittenLine } from '../../../scenario-format/definition.js';
import {
  REFERENCE,
  soleReferenceOf,
  spell,
  substitute,
  wildcardOf,
} from '../../../scenario-format/variables.js';
import { expectedText, expectedValue } from '../../../scenario-format/wildcards.js';
import { hasWildcard, reviseText, type Revising } from './revise-text.js';

const MOST_EDITS = 400;

function take(old: unknown, actual: unknown, { classifier, changes }: Revising): unknown {
  const accepted = classifier.withWildcards(actual);
  changes.push(JSON.stringify([old, accepted]));
  return accepted;
}

function reviseList(written: unknown[], actual: unknown[], revising: Revising): unknown[] {
  if (written.length === actual.length)
    return written.map((item, index) => reviseValue(item, actual[index], revising));
  if (revising.mode === 'loosen') return written;
  // A wildcard by itself matches anything, so it says nothing of where it belongs.
  const isOpen = (item: unknown): boolean =>
    typeof item === 'string' && wildcardOf(soleReferenceOf(item) ?? '') !== undefined;
  const isSame = (a: unknown, b: unknown): boolean =>
    !isOpen(a) && matches(expectedValue(a, revising.variables), b);
  const revised = align(written, actual, isSame).flatMap(({ same, before, after }) => {
    if (same) return before;
    const offset = isOpen(before.at(-1)) && !isOpen(before[0]) ? before.length - after.length : 0;
    return after.map((item, index) =>
      index + offset in before
        ? reviseValue(before[index + offset], item, revising)
        : take(undefined, item, revising),
    );
  });
  revising.changes.push(`length ${actual.length - written.length}`);
  return revised;
}

/** For each new line, the old line that it replaces. A line with a wildcard is paired only where that is clear. */
function replacedLines(old: ViewLine[], came: ViewLine[]): Map<ViewLine, ViewLine> {
  const kindOf = ({ kind }: ViewLine): ViewLine['kind'] => (kind === 'selected' ? 'item' : kind);
  const found = new Map<ViewLine, ViewLine>();
  for (const line of old.filter(({ text }) => hasWildcard(text))) {
    const isAlike = (other: ViewLine): boolean => kindOf(other) === kindOf(line);
    const literal = line.text.replace(REFERENCE, '');
    const score = ({ text }: ViewLine): number =>
      align([...literal], [...text], Object.is, MOST_EDITS).flatMap(({ same, before }) =>
        same ? before : [],
      ).length;
    const free = came.filter((other) => isAlike(other) && !found.has(other));
    const [best] = free.sort((a, b) => score(b) - score(a));
    const isOnly = old.filter(isAlike).length === 1 && free.length === 1;
    if (best && (isOnly || score(best) > literal.length / 2)) found.set(best, line);
  }
  const [plain = [], rest = []] = [
    old.filter(({ text }) => !hasWildcard(text)),
    came.filter((line) => !found.has(line)),
  ].map((lines) => lines.map((line) => ({ kind: kindOf(line), text: line.text, line })));
  for (const [from, to] of pairByLikeness(plain, rest)) found.set(to.line, from.line);
  return found;
}

function reviseObject(
  written: Record<string, unknown>,
  actual: Record<string, unknown>,
  revising: Revising,
): unknown {
  const gone =
    revising.mode === 'accept' ? Object.keys(written).filter((key) => own(actual, key) === undefined) : [];
  const kept = Object.entries(written).filter(([key]) => !gone.includes(key));
  const revised = Object.fromEntries(
    kept.map(([key, item]) => [key, reviseValue(item, own(actual, key), revising)]),
  );
  if (gone.length === 0) return revised;
  // A missing key may have been renamed. Expect the other keys, or nothing would be checked in its place.
  const others = Object.fromEntries(Object.entries(actual).filter(([key]) => !Object.hasOwn(written, key)));
  revising.changes.push(JSON.stringify([gone, Object.keys(others)]));
  return { ...revised, ...revising.classifier.withWildcards(others) };
}

export function reviseValue(written: unknown, actual: unknown, revising: Revising): unknown {
  const { mode, variables, classifier } = revising;
  if (actual === undefined || matches(expectedValue(written, variables), actual)) return written;
  if (Array.isArray(written) && Array.isArray(actual)) return reviseList(written, actual, revising);
  if (isObject(written) && isObject(actual)) return reviseObject(written, actual, revising);
  const name = typeof written === 'string' ? soleReferenceOf(written) : undefined;
  if (mode === 'accept' && name !== undefined && revising.isFree(name) && !classifier.varies(actual)) {
    revising.assign(name, actual);
    return written;
  }
  if (typeof written === 'string' && typeof actual === 'string') return reviseText(written, actual, revising);
  if (mode === 'accept') return take(written, actual, revising);
  const isAlike =
    typeof written === typeof actual && (typeof written === 'number' || typeof written === 'boolean');
  if (isAlike) revising.changes.push(JSON.stringify([written, actual]));
  return isAlike ? revising.wildcardFor(typeof written === 'number' ? written : '') : written;
}

/** `renamed` is called for each line whose text changes. */
export function reviseView(
  written: WrittenLine[],
  actual: ViewLine[],
  revising: Revising,
  renamed: (before: ViewLine, after: ViewLine) => void,
): WrittenLine[] {
  const { mode, variables } = revising;
  const wanted = written
    .map(readLine)
    .map((source) => ({ kind: source.kind, text: expectedText(source.text, variables), source }));
  const revise = (source: ViewLine, { kind, text }: ViewLine): ViewLine => {
    const line = { kind, text: reviseText(source.text, text, revising) };
    renamed(source, line);
    return line;
  };
  // Lines that change in every run are paired by position, since their likeness is chance.
  if (mode === 'loosen')
    return wanted.length === actual.length
      ? wanted.map(({ kind, text, source }, index) => {
          const came = actual[index];
          return writeLine(came?.kind !== kind || matches(text, came.text) ? source : revise(source, came));
        })
      : written;

  return align(wanted, actual, isSameLine).flatMap(({ same, before, after }) => {
    const old = before.map(({ source }) => source);
    if (same) return old.map(writeLine);
    const sources = replacedLines(old, after);
    for (const line of old.filter((one) => ![...sources.values()].includes(one)))
      take(line, undefined, revising);
    return after.map((line) => {
      const source = sources.get(line);
      if (source && source.kind !== line.kind) revising.changes.push(JSON.stringify([source, line.kind]));
      return writeLine(source ? revise(source, line) : (take(undefined, line, revising) as ViewLine));
    });
  });
}

/** For `text`, `line` and `log`: replaces each missing text with the line most like it. Undefined if none is. */
export function reviseTexts(
  written: string | string[],
  lines: string[],
  within: boolean,
  revising: Revising,
): string[] | undefined {
  const holds = (text: string, line: string): boolean => {
    const wanted = expectedText(text, revising.variables, undefined, within);
    return within && typeof wanted === 'string' ? line.includes(wanted) : matches(wanted, line);
  };
  const texts = toList(written);
  const spare = lines.filter((line) => line !== '' && !texts.some((text) => holds(text, line)));
  const revised: string[] = [];
  for (const text of texts) {
    if (lines.some((line) => holds(text, line)) || (within && holds(text, lines.join('\n'))))
      revised.push(text);
    else if (spare.length === 0 && revising.mode === 'accept') take(text, undefined, revising);
    else {
      const nearest =
        spare.length === 1 ? spare[0] : nearestLine(spell(substitute(text, revising.variables)), spare);
      if (nearest === undefined) return undefined;
      spare.splice(spare.indexOf(nearest), 1);
      revised.push(reviseText(text, nearest, revising));
    }
  }
  return revised.length > 0 ? revised : undefined;
}
