// What differs between any two runs of one program: pids, times, ports and generated ids.
import { compareJson, type Comparer, type Part } from '../../common/diff/value-diff.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { isObject, own, TOKEN_PATTERN } from '../../protocol/values.js';
import { areSameTime, isClockReading, TIME_PATTERN, type EventClock, type Period } from './times.js';

export const UUID = '[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}';
export const ENTITY = String.raw`entity:\d+\.\d+`;
/** A trace has `[token]` where its story had one. */
export const ADDRESS = String.raw`${TOKEN_PATTERN}|\[token\]|(?:127\.0\.0\.1|localhost):\d+`;
/** Text is cut into pieces alike in both stories, and each is judged by itself. */
const PIECE = new RegExp(String.raw`(${UUID}|${ENTITY}|${ADDRESS}|${TIME_PATTERN}|\d+\.\d+|[A-Za-z\d]+)`);
const PIECES = new RegExp(PIECE, 'g');
const IS_ADDRESS = new RegExp(`^(?:${ADDRESS})$`);
const IS_ENTITY = new RegExp(`^${ENTITY}$`);
const IS_PLAINLY_GENERATED = new RegExp(`^(?:${UUID}|(?=.*[a-f])[0-9a-f]{12,})$`);
const ID_KEY = /^(?:id|uuid|token|nonce)$|[a-z](?:Id|ID|Token)$|[_-](?:id|token)$/;
const ID_MEMBER = /"([\w-]{2,40})":"([\w-]{8,64})"/g;

/** Letters and digits, or capitals and small letters, take turns more often than in a word or a serial number. */
export function looksRandom(text: string): boolean {
  const turns =
    (text.match(/\d(?=[a-z])|[a-z](?=\d)/gi)?.length ?? 0) + (text.match(/[a-z][A-Z]/g)?.length ?? 0) / 2;
  const isCamelCase =
    /[A-Z]/.test(text) && (text.match(/[a-z]{4,}/g) ?? []).some((word) => /[aeiou].+[aeiou]/.test(word));
  return text.length >= 8 && turns >= 2 && !isCamelCase;
}

/** Whether one generator could have made both: neither is a word such as "undefined", or the UUID of zeros. */
function areAlike(a: string, b: string): boolean {
  const isVaried = (id: string): boolean =>
    id.length >= 8 && new Set(id).size > 4 && /\d|[a-z][A-Z]/.test(id);
  return isVaried(a) && isVaried(b) && Math.abs(a.length - b.length) <= (a.length < 16 ? 2 : 0);
}

type Clocks = [EventClock, EventClock];

/** What one story's values are judged against. */
export class RunContext {
  private readonly pids: Set<string>;
  private readonly ids = new Set<string>();

  static of(events: StoryEvent[]): RunContext {
    const pids = events.flatMap((event) => (event.kind === 'instance' ? (event.pid ?? []) : []));
    return new RunContext(events[0]?.time ?? 0, pids, events);
  }

  /** Its ids are looked for in `values`. */
  constructor(
    readonly startedAt: number,
    pids: number[],
    values: object[],
  ) {
    this.pids = new Set(pids.map(String));
    for (const value of values) {
      const text = JSON.stringify(value);
      for (const [, key = '', member = ''] of text.matchAll(ID_MEMBER))
        if (ID_KEY.test(key))
          for (const id of [member, ...member.split(/[_-]/)].filter(looksRandom)) this.ids.add(id);
      for (const [id] of text.matchAll(/[0-9a-fA-F][0-9a-fA-F-]{11,}/g))
        if (IS_PLAINLY_GENERATED.test(id)) this.ids.add(id);
    }
  }

  get generatedIds(): string[] {
    return [...this.ids];
  }

  hasPid(piece: string): boolean {
    return this.pids.has(piece);
  }

  hasId(piece: string): boolean {
    return this.ids.has(piece);
  }

  isId(piece: string): boolean {
    return (
      piece.length >= 8 && (this.ids.has(piece) || IS_PLAINLY_GENERATED.test(piece) || IS_ENTITY.test(piece))
    );
  }

  /**
   * The text without its incidentals: good enough to line two stories up, not to judge them. The
   * other story's pids go too, or a number that is only by chance a pid would be blurred on one side alone.
   */
  blur(text: string, time: number, other: RunContext): string {
    const period: Period = [this.startedAt, time];
    const isIncidental = (piece: string): boolean =>
      this.pids.has(piece) ||
      other.hasPid(piece) ||
      (piece.length >= 5 &&
        (this.isId(piece) || IS_ADDRESS.test(piece) || (/\d/.test(piece) && isClockReading(piece, period))));
    return text.replace(PIECES, (piece) => (isIncidental(piece) ? '*' : piece));
  }
}

/**
 * Compares the values of two stories. An id of one stands for the first id that it meets in the other,
 * and for no other after that, so passing the wrong one of two ids is still a difference.
 */
export class Incidentals {
  private readonly partners = { ofA: new Map<string, string>(), ofB: new Map<string, string>() };
  /** An expiry that is passed on later is no longer as far from the clock. */
  private readonly times = new Set<string>();

  constructor(
    private readonly a: RunContext,
    private readonly b: RunContext,
    private readonly ignoredKeys: string[] = [],
  ) {}

  /** The pairs of ids that were taken as generated, since nothing proves that they were. */
  get generated(): [string, string][] {
    return [...this.partners.ofA].filter(([a]) => !IS_ENTITY.test(a));
  }

  /** For the values of two events, each with the time from the delivery that led to it. */
  comparer(handlingA: Period, handlingB: Period): Comparer {
    const clocks: Clocks = [
      { story: [this.a.startedAt, handlingA[1]], handling: handlingA },
      { story: [this.b.startedAt, handlingB[1]], handling: handlingB },
    ];
    return (before, after, path) => {
      const key = String(path.at(-1));
      if (this.ignoredKeys.includes(key)) return true;
      if (isObject(before) && isObject(after)) return this.membersOf(before, after, clocks);
      if (typeof before === 'number' && typeof after === 'number')
        return (
          before === after || /^p?pid$/i.test(key) || this.areSamePiece(String(before), String(after), clocks)
        );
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
    if (
      (this.a.hasId(a) || this.b.hasId(b)) &&
      areAlike(a, b) &&
      /^[\w-]+$/.test(a + b) &&
      /[_-]/.test(a + b) &&
      a.split(/[_-]/)[0] !== b.split(/[_-]/)[0] &&
      a.length === b.length
    )
      return this.areSameId(a, b);
    const ours = a.split(PIECE);
    const theirs = b.split(PIECE);
    return (
      ours.length === theirs.length &&
      ours.every((piece, index) => this.areSamePiece(piece, theirs[index] ?? '', clocks))
    );
  }

  private areSamePiece(a: string, b: string, [clockA, clockB]: Clocks): boolean {
    if (IS_ENTITY.test(a) && IS_ENTITY.test(b)) return this.pair(a, b);
    if (a === b || (this.a.hasPid(a) && this.b.hasPid(b)) || (IS_ADDRESS.test(a) && IS_ADDRESS.test(b)))
      return true;
    if (this.times.has(`${a} ${b}`)) return true;
    if (areSameTime(a, clockA, b, clockB)) {
      this.times.add(`${a} ${b}`);
      return true;
    }
    // By chance, one of two random ids may look less so.
    return (this.a.isId(a) || this.b.isId(b)) && areAlike(a, b) && this.areSameId(a, b);
  }

  /** An id that both stories know was not generated. */
  private areSameId(a: string, b: string): boolean {
    return !this.b.hasId(a) && !this.a.hasId(b) && this.pair(a, b);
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
