import type { StoryEvent } from '../../protocol/events.js';
import { isObject, TOKEN_PATTERN } from '../../protocol/values.js';
import { ANY, escapeReferences } from '../reading/variables.js';

const DAY_MS = 86_400_000;
const VOLATILE_TEXT = [
  /entity:\d+\.\d+/,
  /\d{4}-\d\d-\d\d[T ]\d\d:\d\d/,
  /\b\d\d?:\d\d:\d\d\b/,
  /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/i,
  /127\.0\.0\.1:\d+/,
  new RegExp(TOKEN_PATTERN),
];

/** Recognises what would differ on another run: pids, times, references, random ids, and this story's own whereabouts. */
export class Volatility {
  private readonly pids: Set<number>;
  private readonly earliest: number;
  private readonly latest: number;
  private readonly days: string[];

  constructor(
    events: StoryEvent[],
    private readonly workspace: string,
  ) {
    this.pids = new Set(events.flatMap((event) => (event.kind === 'instance' ? (event.pid ?? []) : [])));
    const times = [events[0]?.time ?? 0, events.at(-1)?.time ?? 0] as const;
    [this.earliest, this.latest] = [times[0] - DAY_MS, times[1] + DAY_MS];
    this.days = times.map((time) => new Date(time).toISOString().slice(0, 10));
  }

  isVolatile(value: unknown): boolean {
    if (typeof value === 'number')
      return (
        this.pids.has(value) ||
        [value, value * 1000].some((time) => time > this.earliest && time < this.latest)
      );
    if (typeof value !== 'string') return false;
    const numbers = value.match(/(?<![\d.])\d{3,}/g) ?? [];
    return (
      [this.workspace, ...this.days].some((part) => value.includes(part)) ||
      VOLATILE_TEXT.some((pattern) => pattern.test(value)) ||
      numbers.some((digits) => this.isVolatile(Number(digits)))
    );
  }

  /** The value as an expectation: `${any}` stands for each part that would differ. */
  steady<T>(value: T): T {
    if (Array.isArray(value)) return value.map((item: unknown) => this.steady(item)) as T;
    if (!isObject(value)) return this.isVolatile(value) ? (ANY as T) : escapeReferences(value);
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, item]) =>
        item === undefined || this.isVolatile(key) ? [] : [[key, this.steady(item)]],
      ),
    ) as T;
  }
}
