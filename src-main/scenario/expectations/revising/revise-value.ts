// Changes an expected value, view or list of texts as little as will make it match.
import { diffArrays, diffChars } from 'diff';
import { matches } from '../../../automation/match.js';
import { alignLines, readLine, writeLine, type ViewLine } from '../../../automation/view-lines.js';
import { toList } from '../../../common/collections.js';
import { counterparts, likeness, markWords } from '../../../common/diff/word-diff.js';
import type { MarkedLine } from '../../../protocol/schemas/scenarios.js';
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

/** Below this, a line is another one, and not the same reworded. */
const ALIKE = 0.4;
const MOST_EDITS = 400;

function take(old: unknown, actual: unknown, { classifier, changes }: Revising): unknown {
  const steady = classifier.withWildcards(actual);
  changes.push(JSON.stringify([old, steady]));
  return steady;
}

function reviseList(written: unknown[], actual: unknown[], revising: Revising): unknown[] {
  if (written.length === actual.length)
    return written.map((item, index) => reviseValue(item, actual[index], revising));
  if (revising.mode === 'loosen') return written;
  // A wildcard by itself matches anything, so it says nothing of where it belongs.
  const isOpen = (item: unknown): boolean =>
    typeof item === 'string' && wildcardOf(soleReferenceOf(item) ?? '') !== undefined;
  const comparator = (a: unknown, b: unknown): boolean =>
    !isOpen(a) && matches(expectedValue(a, revising.variables), b);
  const rest = [...written];
  const revised = [] as unknown[];
  let gone: unknown[] = [];
  for (const { added, removed, count, value } of diffArrays(written, actual, { comparator })) {
    if (added) {
      const offset = isOpen(gone.at(-1)) && !isOpen(gone[0]) ? gone.length - count : 0;
      revised.push(
        ...value.map((item, index) =>
          index + offset in gone
            ? reviseValue(gone[index + offset], item, revising)
            : take(undefined, item, revising),
        ),
      );
    }
    gone = removed ? rest.splice(0, count) : [];
    if (!added && !removed) revised.push(...rest.splice(0, count));
  }
  revising.changes.push(`length ${actual.length - written.length}`);
  return revised;
}

/** For each line that came, the one that it has taken the place of. A wildcard goes only to a line that is plainly its own. */
function forerunners(old: ViewLine[], came: ViewLine[]): Map<number, ViewLine> {
  const kindOf = ({ kind }: ViewLine): ViewLine['kind'] => (kind === 'selected' ? 'item' : kind);
  const alikeIn = (lines: ViewLine[], line: ViewLine): ViewLine[] =>
    lines.filter((other) => kindOf(other) === kindOf(line));
  const found = new Map<number, ViewLine>();
  for (const line of old.filter(({ text }) => hasWildcard(text))) {
    const literal = line.text.replace(REFERENCE, '');
    const score = ({ text }: ViewLine): number =>
      (diffChars(literal, text, { maxEditLength: MOST_EDITS }) ?? []).reduce(
        (sum, { added, removed, count }) => (added || removed ? sum : sum + count),
        0,
      );
    const free = alikeIn(
      came.filter((_, index) => !found.has(index)),
      line,
    );
    const [best] = free.sort((a, b) => score(b) - score(a));
    const isOnly = alikeIn(old, line).length === 1 && free.length === 1;
    if (best && (isOnly || score(best) > literal.length / 2)) found.set(came.indexOf(best), line);
  }
  const plain = old.filter(({ text }) => !hasWildcard(text));
  const rest = came.filter((_, index) => !found.has(index));
  const marked = (lines: ViewLine[], mark: MarkedLine['mark']): MarkedLine[] =>
    lines.map((line) => ({ mark, kind: kindOf(line), text: line.text }));
  for (const [from, to] of counterparts([...marked(plain, 'removed'), ...marked(rest, 'added')]))
    found.set(came.indexOf(rest[to - plain.length] as ViewLine), plain[from] as ViewLine);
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
  // A key that has gone may have been renamed, and without its heir nothing would be checked in its place.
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

/** `renamed` hears of each line that has other words now. */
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
  // Lines that change in every run may swap their likenesses, but not their places.
  if (mode === 'loosen')
    return wanted.length === actual.length
      ? wanted.map(({ kind, text, source }, index) => {
          const came = actual[index];
          return writeLine(came?.kind !== kind || matches(text, came.text) ? source : revise(source, came));
        })
      : written;

  return alignLines(wanted, actual).flatMap((stretch) => {
    const old = stretch.wanted.map(({ source }) => source);
    if (stretch.same) return old.map(writeLine);
    const sources = forerunners(old, stretch.actual);
    for (const line of old.filter((one) => ![...sources.values()].includes(one)))
      take(line, undefined, revising);
    return stretch.actual.map((line, index) => {
      const source = sources.get(index);
      if (source && source.kind !== line.kind) revising.changes.push(JSON.stringify([source, line.kind]));
      return writeLine(source ? revise(source, line) : (take(undefined, line, revising) as ViewLine));
    });
  });
}

/**
 * For `text`, `line` and `log`, which say nothing of the place: each text that is missing gives way to the line that
 * is most like it. Undefined if there is no telling which line that is.
 */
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
    const score = (line: string): number =>
      likeness(markWords(spell(substitute(text, revising.variables)), line));
    const [closest] = spare.sort((a, b) => score(b) - score(a));
    if (lines.some((line) => holds(text, line)) || (within && holds(text, lines.join('\n'))))
      revised.push(text);
    else if (closest === undefined && revising.mode === 'accept') take(text, undefined, revising);
    else if (closest === undefined || (spare.length > 1 && score(closest) < ALIKE)) return undefined;
    else revised.push(reviseText(text, spare.shift() ?? '', revising));
  }
  return revised.length > 0 ? revised : undefined;
}
