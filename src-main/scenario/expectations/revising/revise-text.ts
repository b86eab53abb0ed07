// Changes an expected text as little as will make it match, so that its variables and wildcards stay.
import { matches } from '../../../automation/match.js';
import type { Classifier } from '../../../automation/variable-values/classifier.js';
import { align } from '../../../common/diff/align.js';
import { ANY, followedBy, referencesIn, spell } from '../../../scenario-format/variables.js';
import { expectedText, BROKEN_VALUE, type Variables } from '../../../scenario-format/wildcards.js';

const WORD = /(?:\$\{[^{}]*\}|\S)+|\s+/g;
const WILDCARD = /(?<!\$)\$\{any(?: as [^{}]+)?\}/;
/** What an id or a number often has before it, such as "order-" or "#", and after it. */
const LEAD = /^(?:\p{L}{2,}[-_:=/]|[^\p{L}\p{N}$_-])*/u;
const TAIL = /[.,;:!?)\]"”%]*$/;

export const hasWildcard = (written: string): boolean => WILDCARD.test(written);
const hasBrokenValue = (text: string): boolean =>
  [text, ...text.split(/\s/)].some((part) => BROKEN_VALUE.test(part));

/** The context for one round of revising. */
export interface Revising {
  /** `accept` writes the actual value. `loosen` writes a wildcard wherever the actual value differs. */
  mode: 'accept' | 'loosen';
  variables: Variables;
  classifier: Classifier;
  /** Each smallest change that has been made, in a form that is equal for equal changes. */
  changes: string[];
  /** The wildcard to put in the place of a generated value. It saves a variable if later steps need the value. */
  wildcardFor(old: string | number): string;
  /** Whether the written value of this variable may change with what is expected. */
  isFree(name: string): boolean;
  assign(name: string, value: unknown): void;
}

/** The actual text, with the variables that the expected text uses in place of their values. */
function asWritten(actual: string, written: string, { variables, classifier }: Revising): string {
  let pieces = [actual];
  for (const name of new Set(referencesIn(written).filter((one) => variables.has(one)))) {
    const value = spell(variables.get(name));
    pieces = pieces.flatMap((piece, index) =>
      index % 2 === 1 || value === '' || piece.includes(`$${value}`)
        ? [piece]
        : piece
            .split(value)
            .flatMap((part) => [name, part])
            .slice(1),
    );
  }
  return pieces
    .map((piece, index) => (index % 2 === 1 ? `\${${piece}}` : classifier.withWildcards(piece)))
    .join('');
}

function loosenWords(old: string, came: string, revising: Revising): string {
  const shared = (part: RegExp, test: (text: string) => boolean): string =>
    [part.exec(old)?.[0] ?? ''].find(test) ?? '';
  const lead = shared(
    LEAD,
    (text) => came.startsWith(text) && text.length < Math.min(old.length, came.length),
  );
  const tail = shared(
    TAIL,
    (text) => came.endsWith(text) && lead.length + text.length < Math.min(old.length, came.length),
  );
  return `${lead}${revising.wildcardFor(old.slice(lead.length, old.length - tail.length))}${tail}`;
}

function acceptWords(old: string[], came: string[]): string {
  const place = old.findIndex((word) => WILDCARD.test(word));
  if (place < 0 || came.length === 0) return came.join('');
  if (old.length === 1 && /^\$\{[^{}]*\}$/.test(old[0] ?? '')) return old.join('');
  const wildcard = WILDCARD.exec(old[place] ?? '')?.[0] ?? ANY;
  const wildcardAt = came.findIndex((word) => word.includes(ANY));
  if (wildcardAt >= 0)
    return came
      .map((word, index) => (index === wildcardAt ? word.replace(ANY, () => wildcard) : word))
      .join('');
  const at = place === 0 ? 0 : came.length - 1;
  return came
    .map((word, index) =>
      index === at ? word.replace(/[\p{L}\p{N}](?:.*[\p{L}\p{N}])?/u, () => wildcard) : word,
    )
    .join('');
}

/** If a new value for a free variable is enough to match, assigns that and returns true. */
function assignWithin(written: string, actual: string, revising: Revising): boolean {
  const { variables } = revising;
  const free = referencesIn(written).filter((name) => revising.isFree(name));
  const found = new Map<string, string>();
  const saving = free.reduce(
    (text, name) => text.replaceAll(`\${${name}}`, () => `\${any as ${name}}`),
    written,
  );
  if (free.length === 0 || revising.classifier.varies(actual)) return false;
  if (!matches(expectedText(saving, variables, found), actual)) return false;
  for (const name of free) {
    const text = found.get(name) ?? '';
    const isNumber = typeof variables.get(name) === 'number' && String(Number(text)) === text;
    if (text !== spell(variables.get(name))) revising.assign(name, isNumber ? Number(text) : text);
  }
  return true;
}

export function reviseText(written: string, actual: string, revising: Revising): string {
  const { mode, variables, changes } = revising;
  // Text such as "undefined" in a wildcard's place is the fault that the wildcard should catch.
  if (hasWildcard(written) && hasBrokenValue(actual) && !hasBrokenValue(written)) return written;
  if (mode === 'accept' && assignWithin(written, actual, revising)) return written;
  const came = asWritten(actual, written, revising);
  const isSame = (a: string, b: string): boolean =>
    a === b || (WILDCARD.test(a) && /\d|\$\{any/.test(b) && matches(expectedText(a, variables), b));
  let revised = '';
  for (const { same, before, after } of align(written.match(WORD) ?? [], came.match(WORD) ?? [], isSame)) {
    const old = before.join('');
    if (same) {
      revised += old;
      continue;
    }
    changes.push(JSON.stringify([old, after.join('')]));
    const put = mode === 'accept' ? acceptWords(before, after) : loosenWords(old, after.join(''), revising);
    revised = put.startsWith('${') ? followedBy(revised, put) : revised + put;
  }
  const fallback = mode === 'accept' ? came : ANY;
  return [revised, fallback].find((text) => matches(expectedText(text, variables), actual)) ?? written;
}
