// Changes an expected text as little as will make it match, so that its variables and wildcards stay.
import { matches } from '../../../automation/match.js';
import { align } from '../../../common/diff/align.js';
import { quote } from '../../../common/text/words.js';
import {
  ANY,
  escapeReferences,
  followedBy,
  referencesIn,
  spell,
} from '../../../scenario-format/variables.js';
import { expectedText, BROKEN_VALUE, type Variables } from '../../../scenario-format/wildcards.js';
import type { ActualValues } from './actual-values.js';
import { placeWildcards } from './varying-text.js';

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
  actuals: ActualValues;
  /** Each smallest change that has been made, in a form that is equal for equal changes. */
  changes: string[];
  /** Why a value was left as it is, for each that was. */
  refusals: string[];
  /** The wildcard to put in the place of a generated value. It saves a variable if later steps need the value. */
  wildcardFor(old: string | number): string;
  /** Whether the written value of this variable may change with what is expected. */
  isFree(name: string): boolean;
  assign(name: string, value: unknown): void;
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

/** If a new value for a free variable is enough to match, assigns that and returns true. */
function assignWithin(written: string, actual: string, revising: Revising): boolean {
  const { variables } = revising;
  const free = referencesIn(written).filter((name) => revising.isFree(name));
  const found = new Map<string, string>();
  const saving = free.reduce(
    (text, name) => text.replaceAll(`\${${name}}`, () => `\${any as ${name}}`),
    written,
  );
  if (free.length === 0 || !matches(expectedText(saving, variables, found), actual)) return false;
  const steady = revising.actuals.asText(actual, '', new Map());
  if (!free.every((name) => steady.includes(escapeReferences(found.get(name) ?? '')))) return false;
  for (const name of free) {
    const text = found.get(name) ?? '';
    const isNumber = typeof variables.get(name) === 'number' && String(Number(text)) === text;
    if (text !== spell(variables.get(name))) revising.assign(name, isNumber ? Number(text) : text);
  }
  return true;
}

const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

function acceptText(written: string, came: string, { changes }: Revising): string {
  const revised = placeWildcards(written, came);
  for (const { same, before, after } of align(wordsOf(written), wordsOf(revised)))
    if (!same) changes.push(JSON.stringify([before.join(''), after.join('')]));
  return revised;
}

function loosenText(written: string, came: string, revising: Revising): string {
  const isSame = (a: string, b: string): boolean =>
    a === b || (WILDCARD.test(a) && /\d|\$\{any/.test(b) && matches(expectedText(a, revising.variables), b));
  return align(wordsOf(written), wordsOf(came), isSame).reduce((revised, { same, before, after }) => {
    const old = before.join('');
    if (same) return revised + old;
    revising.changes.push(JSON.stringify([old, after.join('')]));
    const put = loosenWords(old, after.join(''), revising);
    return put.startsWith('${') ? followedBy(revised, put) : revised + put;
  }, '');
}

export function reviseText(written: string, actual: string, revising: Revising): string {
  const { mode, variables, actuals } = revising;
  // Text such as "undefined" in a wildcard's place is the fault that the wildcard should catch.
  if (hasWildcard(written) && hasBrokenValue(actual) && !hasBrokenValue(written)) {
    revising.refusals.push(
      `${quote(actual)} looks like a bug in a module, which the wildcard is there to catch`,
    );
    return written;
  }
  if (mode === 'accept' && assignWithin(written, actual, revising)) return written;
  const came = actuals.asText(actual, written);
  const candidates =
    mode === 'accept'
      ? [acceptText(written, came, revising), came]
      : [loosenText(written, came, revising), ANY];
  return candidates.find((text) => matches(expectedText(text, variables), actual)) ?? written;
}
