// Says which parts of a story's values would be different in another run: for recording, comparing and exploring.
import { isPagesOwn } from '../../framework/state/launches.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { isObject } from '../../protocol/values.js';
import { ANY, escapeReferences, followedBy } from '../../scenario-format/variables.js';
import { isClockReading, isNearClock, judgeTime, spellingsOfDay, type Period } from './times.js';
import {
  createTokenizer,
  IS_ADDRESS,
  IS_ENTITY,
  IS_HEX,
  IS_UUID,
  looksRandom,
  type Tokenizer,
} from './tokens.js';

/** A token, or the text between two tokens. */
export interface ClassifiedText {
  text: string;
  kind: 'id' | 'time' | 'pid' | 'address' | 'path' | 'literal';
  /** Whether it is sure to vary. Otherwise a piece that is no literal may vary: a hash, for one, looks like an id. */
  sure: boolean;
}

export interface RunFacts {
  period: Period;
  pids: number[];
  workspace?: string;
  /** The run's values in order of time. A `sent` one came from a console, and not from a module. */
  values: { value: unknown; sent: boolean }[];
}

const ID_KEY = /^(?:id|uuid|token|nonce)$|[a-z](?:Id|ID|Token)$|[_-](?:id|token)$/;
const ID_VALUE = /^[\w-]{8,64}$/;
/** A smaller pid, as in a container, is often some other number in a text. */
const SMALLEST_SURE_PID = 100;
/** The length of a time such as `9:15`. */
const SHORTEST_VARIABLE = 4;

export function isFromConsole(event: StoryEvent): boolean {
  if (event.kind === 'released') return event.edited;
  if (isPagesOwn(event)) return false;
  // A replay is given what the story found with its agents, and what other stories changed there.
  if (event.origin ?? ('found' in event && event.found)) return true;
  if (event.kind === 'entity' && event.copied && !event.edited) return false;
  return 'from' in event && (event.from.length === 0 || ('byConsole' in event && event.byConsole === true));
}

export function factsOfStory(events: StoryEvent[], isSent = isFromConsole): RunFacts {
  return {
    period: [events[0]?.time ?? 0, events.at(-1)?.time ?? 0],
    pids: events.flatMap((event) => (event.kind === 'instance' ? (event.pid ?? []) : [])),
    values: events.flatMap((event) => [
      // The host makes an entity's reference, whoever sends the data.
      ...(event.kind === 'entity' ? [{ value: event.reference, sent: false }] : []),
      { value: { ...event, seq: undefined, time: undefined, picture: undefined }, sent: isSent(event) },
    ]),
  };
}

export class Classifier {
  period: Period;
  /** The texts that vary and that only this run can recognise: its folder, its pids and its dates. */
  phrases: string[] = [];
  tokenize: Tokenizer = createTokenizer();
  private readonly workspace: string | undefined;
  private readonly pids = new Set<string>();
  private readonly days = new Set<string>();
  /** One spelling of each of those days. */
  private readonly dates = new Set<string>();
  /** Random text that was seen under a key such as `orderId`. */
  private readonly namedIds = new Set<string>();
  /** For each token of the run that looks variable, whether a console sent it before any module had it. */
  private readonly sentFirst = new Map<string, boolean>();

  /** For the scenario that replays a story, and so sends again all that consoles sent. */
  static of(events: StoryEvent[], workspace: string): Classifier {
    return new Classifier({ ...factsOfStory(events), workspace });
  }

  constructor(facts: RunFacts) {
    this.period = facts.period;
    this.workspace = facts.workspace;
    this.add(facts);
  }

  /** Takes in what the run has done since. */
  add({ period, pids, values }: RunFacts): void {
    this.period = [this.period[0], period[1]];
    const known = this.dates.size + this.pids.size;
    for (const pid of pids) this.pids.add(String(pid));
    for (const time of period) {
      const date = new Date(time).toDateString();
      if (!this.dates.has(date)) for (const day of spellingsOfDay(time)) this.days.add(day);
      this.dates.add(date);
    }
    if (this.dates.size + this.pids.size > known) {
      const longPids = [...this.pids].filter((pid) => Number(pid) >= SMALLEST_SURE_PID);
      this.phrases = [...(this.workspace ? [this.workspace] : []), ...longPids, ...this.days];
      this.tokenize = createTokenizer(this.phrases);
    }
    for (const { value, sent } of values) this.learn(value, sent, '');
  }

  /** Joined, the pieces are the text. */
  classify(text: string): ClassifiedText[] {
    const pieces = this.tokenize(text).map((token) => this.pieceOf(token));
    // An id may have dashes in it, and no part that looks random by itself.
    return pieces.every(({ kind }) => kind === 'literal') ? [this.pieceOf(text)] : pieces;
  }

  /** What a person sent is literal. Today's date is not, since a module may also read that from its clock. */
  pieceOf(text: string): ClassifiedText {
    const piece = this.judge(text);
    return piece && (!this.wasSent(text) || this.isClockReading(text))
      ? piece
      : { text, kind: 'literal', sure: false };
  }

  /** Whether a token that looks variable came from a console, and not from a module. */
  wasSent(token: string): boolean {
    return this.sentFirst.get(token) === true;
  }

  /** Whether a token that looks variable is anywhere in the run. */
  hasSeen(token: string): boolean {
    return this.sentFirst.has(token);
  }

  isToday(token: string): boolean {
    return this.days.has(token);
  }

  isClockReading(token: string): boolean {
    return this.isToday(token) || isClockReading(token, this.period);
  }

  /** The days and times in a value that a module may have counted from its clock, although that is not sure. */
  nearTimesIn(value: unknown): string[] {
    const near = new Set<string>();
    this.mapLeaves(value, (leaf) => {
      for (const token of this.tokenize(String(leaf)))
        if (
          this.sentFirst.get(token) === false &&
          !this.pieceOf(token).sure &&
          isNearClock(token, this.period)
        )
          near.add(token);
    });
    return [...near];
  }

  /** Whether any part of a text, or a number, is sure to vary. */
  varies(value: unknown): boolean {
    if (typeof value === 'string') return this.classify(value).some(({ sure }) => sure);
    if (typeof value !== 'number') return false;
    const { kind, sure } = this.pieceOf(String(value));
    return sure || kind === 'pid';
  }

  /** Also takes any random word for an id. That suits the names of controls, where a wrong guess does no harm. */
  mayVary(name: string): boolean {
    return (
      this.classify(name).some(({ kind, sure }) => sure || kind === 'id') ||
      this.tokenize(name).some((token) => looksRandom(token) && !this.wasSent(token))
    );
  }

  /** The text with a wildcard or a variable in the place of each piece for which `change` gives one. */
  rewrite(text: string, change: (piece: ClassifiedText) => string | undefined): string {
    return this.tokenize(text).reduce((rewritten, token) => {
      const reference = change(this.pieceOf(token));
      return reference === undefined ? rewritten + token : followedBy(rewritten, reference);
    }, '');
  }

  /** A value with each string and number put through `change`, and without the members whose keys vary. */
  mapLeaves(value: unknown, change: (leaf: string | number, key: string) => unknown, key = ''): unknown {
    if (typeof value === 'string' || typeof value === 'number') return change(value, key);
    if (Array.isArray(value)) return value.map((item) => this.mapLeaves(item, change, key));
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).flatMap(([name, item]) =>
        item === undefined || this.varies(name) ? [] : [[name, this.mapLeaves(item, change, name)]],
      ),
    );
  }

  /** The keys that `mapLeaves` leaves out of a value. */
  varyingKeysIn(value: unknown): string[] {
    if (typeof value !== 'object' || value === null) return [];
    return Object.entries(value).flatMap(([key, item]) =>
      !Array.isArray(value) && this.varies(key) ? [key] : this.varyingKeysIn(item),
    );
  }

  /** The value as an expectation: `${any}` stands for each part that is sure to vary. */
  withWildcards<T>(value: T): T {
    return this.mapLeaves(value, (leaf) => {
      if (typeof leaf === 'number') return this.varies(leaf) ? ANY : leaf;
      return this.rewrite(escapeReferences(leaf), ({ sure }) => (sure ? ANY : undefined));
    }) as T;
  }

  private judge(text: string): ClassifiedText | undefined {
    if (text === this.workspace) return { text, kind: 'path', sure: true };
    if (this.pids.has(text)) return { text, kind: 'pid', sure: Number(text) >= SMALLEST_SURE_PID };
    if (text.length < SHORTEST_VARIABLE) return undefined;
    if (IS_UUID.test(text) || IS_ENTITY.test(text)) return { text, kind: 'id', sure: true };
    if (IS_HEX.test(text) || this.namedIds.has(text)) return { text, kind: 'id', sure: false };
    if (IS_ADDRESS.test(text)) return { text, kind: 'address', sure: true };
    const time = this.isToday(text) ? 'sure' : judgeTime(text, this.period);
    return time && { text, kind: 'time', sure: time === 'sure' };
  }

  private learn(value: unknown, sent: boolean, key: string): void {
    if (Array.isArray(value)) for (const item of value) this.learn(item, sent, key);
    else if (isObject(value)) {
      for (const [name, member] of Object.entries(value)) {
        this.learn(name, sent, '');
        this.learn(member, sent, name);
      }
    } else if (typeof value === 'string' || typeof value === 'number')
      this.learnText(String(value), sent, key);
  }

  private learnText(text: string, sent: boolean, key: string): void {
    if (text.length < SHORTEST_VARIABLE) return;
    const isId = ID_VALUE.test(text) && ID_KEY.test(key);
    // Without a digit, only an id under its key can vary. That spares most text the tokenizer.
    if (!isId && !/\d/.test(text)) return;
    for (const token of [...this.tokenize(text), ...(isId ? [text] : [])]) {
      if (isId && looksRandom(token)) this.namedIds.add(token);
      if (
        !this.sentFirst.has(token) &&
        (this.judge(token) || looksRandom(token) || isNearClock(token, this.period))
      )
        this.sentFirst.set(token, sent);
    }
  }
}
