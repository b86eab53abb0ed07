// Compares the values of two runs of one program, and ignores what varies between any two runs.
import { compareJson, type Comparer, type Part } from '../../common/diff/value-diff.js';
import { isObject, own } from '../../protocol/values.js';
import type { Classifier } from './classifier.js';
import { areSameTime, type EventClock, type Period } from './times.js';
import { createTokenizer, IS_ENTITY, type Tokenizer } from './tokens.js';

type Clocks = [EventClock, EventClock];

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
  private readonly partners = { ofA: new Map<string, string>(), ofB: new Map<string, string>() };
  /** The pairs of times that agreed once. They still agree when a later event repeats them. */
  private readonly times = new Set<string>();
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
  comparer(handlingA: Period, handlingB: Period): Comparer {
    const clocks: Clocks = [
      { story: [this.a.period[0], handlingA[1]], handling: handlingA },
      { story: [this.b.period[0], handlingB[1]], handling: handlingB },
    ];
    return (before, after, path) => {
      const key = String(path.at(-1));
      if (this.ignoredKeys.includes(key)) return true;
      if (isObject(before) && isObject(after)) return this.membersOf(before, after, clocks);
      if (typeof before === 'number' && typeof after === 'number')
        return /^p?pid$/i.test(key) || this.areSameToken(String(before), String(after), clocks);
      if (typeof before === 'string' && typeof after === 'string')
        return this.areSameText(before, after, clocks);
      return compareJson(before, after, path);
    };
  }

  /** Keys that only one side has are paired in order, where they are ids or times. */
  private membersOf(before: Record<string, unknown>, after: Record<string, unknown>, clocks: Clocks): Part[] {
    const added = Object.keys(after).filter((key) => !Object.hasOwn(before, key));
    let next = 0;
    const parts = Object.keys(before).map((key): Part => {
      const other = Object.hasOwn(after, key) ? undefined : added[next];
      if (other === undefined || !this.areSameText(key, other, clocks))
        return [key, before[key], own(after, key)];
      next++;
      return [other, before[key], own(after, other)];
    });
    return [...parts, ...added.slice(next).map((key): Part => [key, undefined, after[key]])];
  }

  private areSameText(a: string, b: string, clocks: Clocks): boolean {
    if (a === b && !a.includes('entity:')) return true;
    if (areRandomThroughout(a, b) && this.areSameToken(a, b, clocks)) return true;
    const ours = this.tokenize(a);
    const theirs = this.tokenize(b);
    return (
      ours.length === theirs.length &&
      ours.every((token, index) => this.areSameToken(token, theirs[index] ?? '', clocks))
    );
  }

  private areSameToken(a: string, b: string, clocks: Clocks): boolean {
    if (IS_ENTITY.test(a) && IS_ENTITY.test(b)) return this.pair(a, b);
    if (a === b) return true;
    if (this.a.wasSent(a) || this.b.wasSent(b)) return false;
    const kinds = [this.a.pieceOf(a).kind, this.b.pieceOf(b).kind];
    // By chance, one of two random ids may look less random. An id that both runs have was not generated.
    if (kinds.includes('id'))
      return areAlike(a, b) && !this.b.hasSeen(a) && !this.a.hasSeen(b) && this.pair(a, b);
    if (kinds.includes('time')) return this.areSameTime(a, b, clocks);
    return kinds[0] === kinds[1] && kinds[0] !== 'literal';
  }

  private areSameTime(a: string, b: string, [clockA, clockB]: Clocks): boolean {
    if ((this.a.isToday(a) && this.b.isToday(b)) || areSameTime(a, clockA, b, clockB))
      this.times.add(`${a} ${b}`);
    return this.times.has(`${a} ${b}`);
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
