import { escapeRegExp } from '../../common/text/regexp.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { isObject } from '../../protocol/values.js';
import { ANY, escapeReferences } from '../../scenario-format/variables.js';
import { ADDRESS, ENTITY, UUID } from './incidentals.js';
import { isClockReading, TIME_PATTERN, type Period } from './times.js';

const DAY_MS = 86_400_000;
const IS_ID = new RegExp(`^(?:${UUID}|${ENTITY})$`);
const IS_ADDRESS = new RegExp(`^(?:${ADDRESS})$`);
/** A time on the minute was chosen, unless the clock said so too. */
const HAS_SECONDS = /\d:\d\d:(?!00(?:\.0+)?(?![.\d]))\d\d/;

/** The usual ways to write a day, other than in ISO's form. */
function spellingsOf(time: number): string[] {
  const day = new Date(time);
  const styles = [undefined, 'full', 'long', 'medium'] as const;
  return [
    day.toDateString(),
    ...[undefined, 'en-US', 'en-GB'].flatMap((locale) =>
      styles.map((dateStyle) => day.toLocaleDateString(locale, { dateStyle })),
    ),
  ];
}

/** Puts a wildcard or a variable after some text. A `$` just before it would make it text, so it takes that in. */
export function followedBy(text: string, reference: string): string {
  return text.replace(/\$+$/, '') + reference;
}

/** Recognises what would differ on another run: pids, times, references, UUIDs, and this story's own whereabouts. */
export class Volatility {
  private readonly pids: Set<number>;
  private readonly period: Period;
  private readonly spelled: Set<string>;
  private readonly candidates: RegExp;

  constructor(events: StoryEvent[], workspace: string) {
    this.pids = new Set(events.flatMap((event) => (event.kind === 'instance' ? (event.pid ?? []) : [])));
    this.period = [events[0]?.time ?? 0, events.at(-1)?.time ?? 0];
    const days = this.period.flatMap(spellingsOf).sort((a, b) => b.length - a.length);
    this.spelled = new Set([workspace, ...days]);
    const dates = [TIME_PATTERN, ...new Set(days.map(escapeRegExp))].join('|');
    this.candidates = new RegExp(
      String.raw`${escapeRegExp(workspace)}|${UUID}|${ENTITY}|${ADDRESS}|(?<!\d)(?:${dates})(?!\d)|(?<![\d.])\d{3,}(?:\.\d+)?`,
      'g',
    );
  }

  /** Unlike a time, it is the same wherever a run shows it again. */
  isId(part: string): boolean {
    return IS_ID.test(part);
  }

  /** The text with each part that would differ rewritten. Where `change` gives nothing, the part stays. */
  rewrite(text: string, change: (part: string) => string | undefined): string {
    let rewritten = '';
    let at = 0;
    for (const { 0: part, index } of text.matchAll(this.candidates)) {
      const reference = this.differs(part) ? change(part) : undefined;
      if (reference === undefined) continue;
      rewritten = followedBy(rewritten + text.slice(at, index), reference);
      at = index + part.length;
    }
    return rewritten + text.slice(at);
  }

  isVolatile(value: unknown): boolean {
    if (typeof value === 'string') return this.rewrite(value, () => ANY) !== value;
    const [from, to] = this.period;
    return (
      typeof value === 'number' &&
      (this.pids.has(value) ||
        [value, value * 1000].some((time) => time > from - DAY_MS && time < to + DAY_MS))
    );
  }

  /** A value with each string and number put through `change`, and with no member whose key would differ. */
  mapLeaves(value: unknown, change: (leaf: string | number, key: string) => unknown, key = ''): unknown {
    if (typeof value === 'string' || typeof value === 'number') return change(value, key);
    if (Array.isArray(value)) return value.map((item) => this.mapLeaves(item, change, key));
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).flatMap(([name, item]) =>
        item === undefined || this.isVolatile(name) ? [] : [[name, this.mapLeaves(item, change, name)]],
      ),
    );
  }

  /** The value as an expectation: `${any}` stands for each part that would differ. */
  steady<T>(value: T): T {
    return this.mapLeaves(value, (leaf) => {
      if (typeof leaf === 'string') return this.rewrite(escapeReferences(leaf), () => ANY);
      if (this.isVolatile(leaf)) return ANY;
      return leaf;
    }) as T;
  }

  private differs(part: string): boolean {
    if (this.spelled.has(part) || IS_ID.test(part) || IS_ADDRESS.test(part)) return true;
    if (/^[\d.]+$/.test(part)) return this.isVolatile(Number(part));
    return HAS_SECONDS.test(part) || isClockReading(part, this.period);
  }
}
