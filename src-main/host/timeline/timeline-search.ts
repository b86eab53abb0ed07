import { toRow } from '../../framework/queries/timeline-rows.js';
import type { TimelineFilter } from '../../protocol/schemas/stories.js';
import type { SettledEvent, TimelineRows } from '../../store/timeline-rows.js';
import { TimeSlices } from '../../timing/incremental.js';

const ROWS_PER_BATCH = 250;
/** One call searches this long, then answers with what it has; the next call goes on from there. */
const SEARCH_MS = 150;

/** The event numbers of the rows that match one filter, kept up to date as the story grows. */
export class TimelineSearch {
  readonly matches: number[] = [];
  private scanned = 0;
  /** Rows that do not match yet, but may when their result comes. */
  private undecided: number[] = [];
  private readonly needle: string;

  constructor(
    private readonly rows: TimelineRows,
    private readonly filter: TimelineFilter,
  ) {
    this.needle = filter.text?.trim().toLowerCase() ?? '';
  }

  /** Returns whether rows are left to search. */
  async advance(): Promise<boolean> {
    const undecided = this.undecided.splice(0);
    this.consider(undecided.flatMap((seq) => this.rows.settled(seq) ?? []));
    if (undecided.length > 0) this.matches.sort((a, b) => a - b);

    const slices = new TimeSlices();
    const deadline = performance.now() + SEARCH_MS;
    while (performance.now() < deadline) {
      const batch = this.rows.after(this.scanned, ROWS_PER_BATCH);
      this.consider(batch);
      this.scanned = batch.at(-1)?.event.seq ?? this.scanned;
      if (batch.length < ROWS_PER_BATCH) return false;
      await slices.yieldIfDue();
    }
    return true;
  }

  private consider(batch: SettledEvent[]): void {
    for (const settled of batch) {
      const verdict = this.judge(settled);
      if (verdict) (verdict === 'undecided' ? this.undecided : this.matches).push(settled.event.seq);
    }
  }

  private judge({ event, settlement }: SettledEvent): boolean | 'undecided' {
    const row = toRow(event, settlement);
    const { lane, kind, outcome } = this.filter;
    const awaited = outcome === 'failed' || outcome === 'raced';
    if (lane !== undefined && row.lane !== lane && row.from !== lane) return false;
    if ((kind && row.kind !== kind) || (outcome && !awaited && row.mark !== outcome)) return false;
    const payloads = Object.values({ ...event, seq: 0, time: 0, resolution: 0 }).filter(
      (value) => typeof value !== 'number',
    );
    const words = (): string =>
      `${row.title} ${row.label} ${row.lane} ${row.race?.message ?? ''} ${JSON.stringify([payloads, settlement?.result, row.error])}`;
    if (
      (!awaited || (outcome === 'failed' ? row.error : row.race)) &&
      (!this.needle || words().toLowerCase().includes(this.needle))
    )
      return true;
    return row.pending && 'undecided';
  }
}
