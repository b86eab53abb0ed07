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
import { placeVariables, placeWildcards } from './varying-text.js';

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
  /** The texts that got a wildcard although they are not known to vary. */
  guesses: string[];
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

function assignText(name: string, text: string, revising: Revising): void {
  const old = revising.variables.get(name);
  const isNumber = typeof old === 'number' && String(Number(text)) === text;
  if (text !== spell(old)) revising.assign(name, isNumber ? Number(text) : text);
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
  for (const name of free) assignText(name, found.get(name) ?? '', revising);
  return true;
}

const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

/** Gives new values to the free variables whose words have changed too, and returns `came` with those variables. */
function assignMoved(written: string, came: string, revising: Revising): string {
  const kept = referencesIn(came);
  const lost = referencesIn(written).filter((name) => revising.isFree(name) && !kept.includes(name));
  if (lost.length === 0) return came;
  const values = new Map(lost.map((name) => [name, revising.variables.get(name) ?? null]));
  const { text, moved } = placeVariables(written, came, values);
  for (const [name, value] of moved) assignText(name, value, revising);
  return text;
}

function acceptText(written: string, actual: string, revising: Revising): string {
  const { actuals, variables, changes } = revising;
  const came = actuals.asText(actual, written);
  const guesses: string[] = [];
  const placed = placeWildcards(written, came, (text) => guesses.push(text));
  const isRight = (text: string): boolean => matches(expectedText(text, variables), actual);
  if (!isRight(placed) && !isRight(came)) return written;
  if (isRight(placed)) revising.guesses.push(...guesses);
  const revised = assignMoved(written, isRight(placed) ? placed : came, revising);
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
  if (mode === 'accept')
    return assignWithin(written, actual, revising) ? written : acceptText(written, actual, revising);
  const candidates = [loosenText(written, actuals.asText(actual, written), revising), ANY];
  return candidates.find((text) => matches(expectedText(text, variables), actual)) ?? written;
}
