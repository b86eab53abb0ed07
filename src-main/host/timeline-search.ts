import { setImmediate } from 'node:timers/promises';
import { toRow } from '../framework/rows.js';
import type { TimelineFilter } from '../protocol/stories.js';
import type { SettledEvent, StoryJournal } from '../store/story-journal.js';

const ROWS_PER_TURN = 250;
/** One call searches this long, then answers with what it has; the next call goes on from there. */
const SEARCH_MS = 150;

/** The places of the rows that match one filter, kept up to date as the story grows. */
export class TimelineSearch {
  readonly matches: number[] = [];
  private scanned = 0;
  /** Rows that do not match yet, but may when their result comes. */
  private undecided: number[] = [];
  private readonly needle: string;

  constructor(
    private readonly journal: StoryJournal,
    private readonly filter: TimelineFilter,
  ) {
    this.needle = filter.text?.trim().toLowerCase() ?? '';
  }

  /** Returns whether rows are left to search. */
  async advance(rows: number): Promise<boolean> {
    const undecided = this.undecided.splice(0);
    for (const place of undecided) this.consider(place, 1);
    if (undecided.length > 0) this.matches.sort((a, b) => a - b);

    const deadline = performance.now() + SEARCH_MS;
    while (this.scanned < rows && performance.now() < deadline) {
      const count = Math.min(ROWS_PER_TURN, rows - this.scanned);
      this.consider(this.scanned, count);
      this.scanned += count;
      if (this.scanned < rows) await setImmediate();
    }
    return this.scanned < rows;
  }

  private consider(first: number, count: number): void {
    this.journal.rows(first, count).forEach((settled, index) => {
      const verdict = this.judge(settled);
      if (verdict === 'undecided') this.undecided.push(first + index);
      else if (verdict) this.matches.push(first + index);
    });
  }

  private judge({ event, settlement }: SettledEvent): boolean | 'undecided' {
    const row = toRow(event, settlement);
    const { lane, kind, outcome } = this.filter;
    if (lane !== undefined && row.lane !== lane && row.from !== lane) return false;
    if ((kind && row.kind !== kind) || (outcome && outcome !== 'failed' && row.mark !== outcome))
      return false;
    const payloads = Object.values({ ...event, seq: 0, time: 0, resolution: 0 }).filter(
      (value) => typeof value !== 'number',
    );
    const words = (): string =>
      `${row.title} ${row.label} ${row.lane} ${JSON.stringify([payloads, settlement?.result, row.error])}`;
    if ((outcome !== 'failed' || row.error) && (!this.needle || words().toLowerCase().includes(this.needle)))
      return true;
    return row.pending && 'undecided';
  }
}
