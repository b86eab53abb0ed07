// Compares the values of two runs of one program, and ignores what varies between any two runs.
import { compareJson, type Comparer, type Part } from '../../common/diff/value-diff.js';
import { sameJson } from '../../common/json/same-json.js';
import type { IgnoredValues } from '../../protocol/schemas/comparison.js';
import { isObject, own } from '../../protocol/values.js';
import type { Classifier } from './classifier.js';
import { areSameTime, type EventClock, type Period } from './times.js';
import { createTokenizer, IS_ENTITY, type Tokenizer } from './tokens.js';

type Reason = keyof IgnoredValues;

/** What is known of the two events whose values are compared. */
interface Context {
  clockA: EventClock;
  clockB: EventClock;
  /** A person sent them. Two values then agree only if they agreed before, when modules gave them. */
  isSent: boolean;
}

/** Whether one generator could have made both: neither is a word such as "undefined", or the UUID of zeros. */
function areAlike(a: string, b: string): boolean {
  const isVaried = (id: string): boolean =>
    id.length >= 8 && new Set(id).size > 4 && /\d|[a-z][A-Z]/.test(id);
  return isVaried(a) && isVaried(b) && Math.abs(a.length - b.length) <= (a.length < 16 ? 2 : 0);
}

/** Whether two ids are random throughout, dashes included, and do not share a prefix such as `order-`. */
function areRandomThroughout(a: string, b: string): boolean {
  const prefixOf = (id: string): string | undefined => id.split(/[_-]/)[0];
  return a.length === b.length && /[_-]/.test(a + b) && prefixOf(a) !== prefixOf(b);
}

/**
 * An id of one run is paired with the first id that it meets in the other, and with no other after that.
 * So passing the wrong one of two ids is still a difference.
 */
export class RunComparer {
  readonly ignored: IgnoredValues = { ids: 0, times: 0, others: 0, byKey: 0 };
  private readonly partners = { ofA: new Map<string, string>(), ofB: new Map<string, string>() };
  /** The pairs of tokens that agreed once. They still agree when a later event repeats them. */
  private readonly agreed = new Set<string>();
  /** It knows the phrases of both runs, so that it cuts equal text equally. */
  private readonly tokenize: Tokenizer;

  constructor(
    private readonly a: Classifier,
    private readonly b: Classifier,
    private readonly ignoredKeys: string[] = [],
  ) {
    this.tokenize = createTokenizer([...a.phrases, ...b.phrases]);
  }

  /** The pairs of ids that were assumed to be generated. Entity references are left out, since they surely are. */
  get generated(): [string, string][] {
    return [...this.partners.ofA].filter(([a]) => !IS_ENTITY.test(a));
  }

  /** The text with `*` for all that may vary in either run. That is enough to align two stories, not to judge them. */
  mask(text: string): string {
    const varies = (token: string): boolean =>
      this.a.pieceOf(token).kind !== 'literal' || this.b.pieceOf(token).kind !== 'literal';
    return this.tokenize(text)
      .map((token) => (varies(token) ? '*' : token))
      .join('');
  }

  /** For the values of two events, each with the time from the delivery that led to it. */
  comparer(handlingA: Period, handlingB: Period, isSent = false): Comparer {
    const context: Context = {
      clockA: { story: [this.a.period[0], handlingA[1]], handling: handlingA },
      clockB: { story: [this.b.period[0], handlingB[1]], handling: handlingB },
      isSent,
    };
    return (before, after, path) => {
      const key = String(path.at(-1));
      if (this.ignoredKeys.includes(key)) {
        if (!sameJson(before, after)) this.ignored.byKey++;
        return true;
      }
      if (isObject(before) && isObject(after)) return this.membersOf(before, after, context);
      if (typeof before === 'number' && typeof after === 'number')
        return this.areSameToken(String(before), String(after), context, /^p?pid$/i.test(key));
      if (typeof before === 'string' && typeof after === 'string')
        return this.areSameText(before, after, context);
      return compareJson(before, after, path);
    };
  }

  /** Keys that only one side has are paired in order, where they are ids or times. */
  private membersOf(
    before: Record<string, unknown>,
    after: Record<string, unknown>,
    context: Context,
  ): Part[] {
    const added = Object.keys(after).filter((key) => !Object.hasOwn(before, key));
    let next = 0;
    const parts = Object.keys(before).map((key): Part => {
      const other = Object.hasOwn(after, key) ? undefined : added[next];
      if (other === undefined || !this.areSameText(key, other, context))
        return [key, before[key], own(after, key)];
      next++;
      return [other, before[key], own(after, other)];
    });
    return [...parts, ...added.slice(next).map((key): Part => [key, undefined, after[key]])];
  }

  private areSameText(a: string, b: string, context: Context): boolean {
    if (a === b && !a.includes('entity:')) return true;
    if (areRandomThroughout(a, b) && this.areSameToken(a, b, context)) return true;
    const ours = this.tokenize(a);
    const theirs = this.tokenize(b);
    return (
      ours.length === theirs.length &&
      ours.every((token, index) => this.areSameToken(token, theirs[index] ?? '', context))
    );
  }

  private areSameToken(a: string, b: string, context: Context, isPid = false): boolean {
    const areEntities = IS_ENTITY.test(a) && IS_ENTITY.test(b);
    if (a === b) return !areEntities || this.pair(a, b);
    const key = `${a}\n${b}`;
    if (this.agreed.has(key)) return true;
    let reason: Reason | undefined;
    if (areEntities) reason = this.pair(a, b) ? 'ids' : undefined;
    else if (!context.isSent) reason = isPid ? 'others' : this.whyIgnored(a, b, context);
    if (!reason) return false;
    this.agreed.add(key);
    this.ignored[reason]++;
    return true;
  }

  private whyIgnored(a: string, b: string, { clockA, clockB }: Context): Reason | undefined {
    if (this.a.wasSent(a) || this.b.wasSent(b)) return undefined;
    const kinds = [this.a.pieceOf(a).kind, this.b.pieceOf(b).kind];
    // By chance, one of two random ids may look less random. An id that both runs have was not generated.
    if (kinds.includes('id'))
      return areAlike(a, b) && !this.b.hasSeen(a) && !this.a.hasSeen(b) && this.pair(a, b)
        ? 'ids'
        : undefined;
    if (kinds.includes('time'))
      return (this.a.isToday(a) && this.b.isToday(b)) || areSameTime(a, clockA, b, clockB)
        ? 'times'
        : undefined;
    return kinds[0] === kinds[1] && kinds[0] !== 'literal' ? 'others' : undefined;
  }

  private pair(a: string, b: string): boolean {
    const { ofA, ofB } = this.partners;
    if (!ofA.has(a) && !ofB.has(b)) {
      ofA.set(a, b);
      ofB.set(b, a);
    }
    return ofA.get(a) === b;
  }
}
