// Changes an expected value, view or list of texts as little as will make it match.
import { matches } from '../../../automation/match.js';
import { isSameLine, type ViewLine } from '../../../automation/same-content.js';
import { readLine, writeLine } from '../../../automation/view-lines.js';
import { toList } from '../../../common/collections.js';
import { align } from '../../../common/diff/align.js';
import { nearestLine, pairByLikeness } from '../../../common/diff/pairing.js';
import { isObject, own } from '../../../protocol/values.js';
import type { WrittenLine } from '../../../scenario-format/definition.js';
import {
  ANY,
  REFERENCE,
  referencesIn,
  soleReferenceOf,
  spell,
  substitute,
  wildcardOf,
} from '../../../scenario-format/variables.js';
import { expectedText, expectedValue } from '../../../scenario-format/wildcards.js';
import { hasWildcard, reviseText, type Revising } from './revise-text.js';
import { keepsMostWords } from './varying-text.js';

const MOST_EDITS = 400;

function take(old: unknown, actual: unknown, { actuals, changes }: Revising): unknown {
  const accepted = actuals.asValue(actual);
  changes.push(JSON.stringify([old, accepted]));
  return accepted;
}

const forMember = (revising: Revising, holder: object, key: string | number): Revising => ({
  ...revising,
  actuals: revising.actuals.at(holder, key),
});

export function takeLine({ kind, text }: ViewLine, { actuals, changes }: Revising): WrittenLine {
  const line = { kind, text: actuals.asText(text) };
  changes.push(JSON.stringify([null, line]));
  return writeLine(line);
}

/** A wildcard by itself matches anything, so it says nothing of where it belongs. */
const isOpen = (item: unknown): boolean =>
  typeof item === 'string' && wildcardOf(soleReferenceOf(item) ?? '') !== undefined;

/** A wildcard that saves a variable, and that has lost its place among `written`, takes that of a new wildcard. */
function withSavingKept(written: unknown[], revised: unknown[]): unknown[] {
  const lost = written.filter((item) => isOpen(item) && item !== ANY && !revised.includes(item));
  return revised.map((item) => (item === ANY ? (lost.shift() ?? item) : item));
}

const holdsWildcard = (written: unknown): boolean => referencesIn(written).some(wildcardOf);
const hasVaryingPart = (actual: unknown, { actuals }: Revising): boolean =>
  holdsWildcard(actuals.asValue(actual));

/** For each new item, the old item that it replaces. Items with wildcards go with items that vary, if any do. */
function replacedItems(
  before: unknown[],
  after: unknown[],
  varies: (item: unknown) => boolean,
  isAnyVarying: boolean,
): unknown[] {
  if (!isAnyVarying) {
    const offset = isOpen(before.at(-1)) && !isOpen(before[0]) ? before.length - after.length : 0;
    return after.map((_, index) => before[index + offset]);
  }
  const open = before.filter(holdsWildcard);
  const plain = before.filter((item) => !holdsWildcard(item));
  return after.map((item) => (varies(item) && open.length > 0 ? open : plain).shift());
}

function reviseList(written: unknown[], actual: unknown[], revising: Revising): unknown {
  const { mode, actuals, variables } = revising;
  const byPosition = (): unknown[] =>
    written.map((item, index) => reviseValue(item, actual[index], forMember(revising, actual, index)));
  if (mode === 'loosen') return written.length === actual.length ? byPosition() : written;
  if (actuals.varies(actual)) return take(written, actual, revising);
  const varying = new Set(actual.filter((item) => hasVaryingPart(item, revising)));
  const varies = (item: unknown): boolean => varying.has(item);
  const haveWildcardsMoved =
    actual.some((item, index) => varies(item) && !holdsWildcard(written[index])) &&
    actual.some((item, index) => !varies(item) && holdsWildcard(written[index]));
  if (written.length === actual.length && !haveWildcardsMoved) return byPosition();

  const isSame = (a: unknown, b: unknown): boolean =>
    (varies(b) || !(varying.size > 0 ? holdsWildcard(a) : isOpen(a))) &&
    matches(expectedValue(a, variables), b) &&
    actuals.holdsInOthers(a, b);
  const revised = align(written, actual, isSame).flatMap(({ same, before, after }) => {
    if (same) return before;
    return replacedItems(before, after, varies, varying.size > 0).map((old, index) =>
      old === undefined ? take(undefined, after[index], revising) : reviseValue(old, after[index], revising),
    );
  });
  revising.changes.push(`length ${actual.length - written.length}`);
  return withSavingKept(written, revised);
}

/** For each new line, the old line that it replaces. A line with a wildcard is paired only where that is clear. */
function replacedLines(old: ViewLine[], came: ViewLine[], varying: ViewLine[]): Map<ViewLine, ViewLine> {
  const kindOf = ({ kind }: ViewLine): ViewLine['kind'] => (kind === 'selected' ? 'item' : kind);
  const found = new Map<ViewLine, ViewLine>();
  for (const line of old.filter(({ text }) => hasWildcard(text))) {
    const isAlike = (other: ViewLine): boolean => kindOf(other) === kindOf(line);
    const literal = line.text.replace(REFERENCE, '');
    const score = ({ text }: ViewLine): number =>
      align([...literal], [...text], Object.is, MOST_EDITS).flatMap(({ same, before }) =>
        same ? before : [],
      ).length;
    const unpaired = came.filter((other) => isAlike(other) && !found.has(other));
    const likely = unpaired.filter((other) => varying.includes(other));
    const free = likely.length > 0 ? likely : unpaired;
    const [best] = free.sort((a, b) => score(b) - score(a));
    const isOnly = likely.length > 0 || (old.filter(isAlike).length === 1 && free.length === 1);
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
    kept.map(([key, item]) => [key, reviseValue(item, own(actual, key), forMember(revising, actual, key))]),
  );
  if (gone.length === 0) return revised;
  // A missing key may have been renamed. Expect the other keys, or nothing would be checked in its place.
  const others = Object.keys(actual).filter((key) => !Object.hasOwn(written, key));
  const added = Object.entries(revising.actuals.asMembers(actual, others));
  revising.changes.push(JSON.stringify([gone, added]));
  const values = withSavingKept(
    gone.map((key) => written[key]),
    added.map(([, value]): unknown => value),
  );
  return { ...revised, ...Object.fromEntries(added.map(([key], index) => [key, values[index]])) };
}

export function reviseValue(written: unknown, actual: unknown, revising: Revising): unknown {
  const { mode, variables, actuals } = revising;
  if (actual === undefined) return written;
  if (matches(expectedValue(written, variables), actual) && actuals.holdsInOthers(written, actual))
    return written;
  if (Array.isArray(written) && Array.isArray(actual)) return reviseList(written, actual, revising);
  if (isObject(written) && isObject(actual)) return reviseObject(written, actual, revising);
  const name = typeof written === 'string' ? soleReferenceOf(written) : undefined;
  if (mode === 'accept' && name !== undefined && revising.isFree(name) && !hasVaryingPart(actual, revising)) {
    revising.assign(name, actual);
    return written;
  }
  if (typeof written === 'string' && typeof actual === 'string') {
    const text = reviseText(written, actual, revising);
    // By itself, a variable keeps its type, so one that holds a number does not stand for a text.
    const isNumber = typeof variables.get(soleReferenceOf(text) ?? '') === 'number';
    if (!isNumber || mode === 'loosen') return text;
  }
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

  // A line with a wildcard belongs with a line that varies, though a new one may match it as well.
  const varying = actual.filter(({ text }) => revising.actuals.varies(text));
  const belongs = (line: (typeof wanted)[number], came: ViewLine): boolean =>
    isSameLine(line, came) &&
    (hasWildcard(line.source.text)
      ? varying.includes(came) || !varying.some((other) => isSameLine(line, other))
      : revising.actuals.holdsInOthers(line.source.text, came.text));
  return align(wanted, actual, belongs).flatMap(({ same, before, after }) => {
    const old = before.map(({ source }) => source);
    if (same) return old.map(writeLine);
    const sources = replacedLines(old, after, varying);
    for (const line of old.filter((one) => ![...sources.values()].includes(one)))
      revising.changes.push(JSON.stringify([line, null]));
    return after.map((line) => {
      const source = sources.get(line);
      if (source && source.kind !== line.kind) revising.changes.push(JSON.stringify([source, line.kind]));
      return source ? writeLine(revise(source, line)) : takeLine(line, revising);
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
      const likely = spare.filter((line) => hasWildcard(text) && revising.actuals.varies(line));
      const candidates = likely.length > 0 ? likely : spare;
      let nearest =
        candidates.length === 1
          ? candidates[0]
          : nearestLine(spell(substitute(text, revising.variables)), candidates);
      // Later steps need what the text saves, so it goes to a line that varies even if no line is much like it.
      if (referencesIn(text).some((name) => wildcardOf(name)?.saves !== undefined))
        nearest ??= likely.find((line) => keepsMostWords(text, line)) ?? likely[0];
      if (nearest === undefined) return undefined;
      spare.splice(spare.indexOf(nearest), 1);
      revised.push(reviseText(text, nearest, revising));
    }
  }
  return revised.length > 0 ? revised : undefined;
}
