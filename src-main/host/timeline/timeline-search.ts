import { textOfRow } from '../../common/text/row-text.js';
import { toRow } from '../../framework/queries/timeline-rows.js';
import type { TimelineFilter, TimelineRow } from '../../protocol/schemas/stories.js';
import type { SettledEvent, TimelineRows } from '../../store/timeline-rows.js';
import { awakeTime } from '../../timing/clock.js';
import { TimeSlices } from '../../timing/incremental.js';

const ROWS_PER_BATCH = 250;
/** One call searches this long, then answers with what it has; the next call goes on from there. */
const SEARCH_MS = 150;

/** Ignores the differences that a person cannot see in a row, and those of case. */
function normalize(text: string): string {
  return text
    .normalize()
    .toLowerCase()
    .replace(/[\u2400-\u241f]/g, (picture) => String.fromCharCode(picture.charCodeAt(0) - 0x2400))
    .replace(/\s+/g, ' ');
}

/** The row as it reads in the window, and then what its tooltips add. */
function wordsOf(row: TimelineRow, { event }: SettledEvent): string {
  const { label, title, status, message } = textOfRow(row);
  const runner = row.runner !== row.label && row.runner;
  const waiting = row.pending && ('held' in event && event.held ? 'held waiting…' : 'waiting…');
  const shown = [label, runner, title, status, message, row.race?.kind, waiting];
  const more = [
    row.title,
    row.label,
    row.lane,
    row.detail,
    row.error?.message,
    row.warning,
    row.race?.message,
  ];
  return [...shown, ...more].filter(Boolean).join(' ');
}

function payloadsOf({ event, settlement }: SettledEvent): string {
  const values = Object.values({ ...event, resolution: 0 }).filter((value) => typeof value !== 'number');
  return JSON.stringify([values, settlement?.result, settlement?.error]);
}

function hasOutcome(row: TimelineRow, outcome: NonNullable<TimelineFilter['outcome']>): boolean {
  if (outcome === 'failed') return row.error !== null;
  if (outcome === 'raced') return row.race !== undefined;
  return row.mark === (outcome === 'refused' ? 'rejected' : outcome);
}

export type SearchFilter = TimelineFilter & { hidesPages: boolean };

/** The event numbers of the rows that match one filter, kept up to date as the story grows. */
export class TimelineSearch {
  matches: number[] = [];
  private scanned = 0;
  /** Rows that wait for their result, which may change whether they match. */
  private readonly pending = new Set<number>();
  private readonly needle: string;

  constructor(
    private readonly rows: TimelineRows,
    private readonly filter: SearchFilter,
  ) {
    this.needle = normalize(filter.text ?? '').trim();
  }

  /** Returns whether rows are left to search. */
  async advance(): Promise<boolean> {
    this.reconsiderSettled();
    const slices = new TimeSlices();
    const deadline = awakeTime() + SEARCH_MS;
    while (awakeTime() < deadline) {
      const batch = this.rows.after(this.scanned, ROWS_PER_BATCH);
      this.consider(batch);
      this.scanned = batch.at(-1)?.event.seq ?? this.scanned;
      if (batch.length < ROWS_PER_BATCH) return false;
      await slices.yieldIfDue();
    }
    return true;
  }

  private reconsiderSettled(): void {
    const settled = [...this.pending]
      .flatMap((seq) => this.rows.settled(seq) ?? [])
      .filter(({ settlement }) => settlement);
    if (settled.length === 0) return;
    const seqs = new Set(settled.map(({ event }) => event.seq));
    for (const seq of seqs) this.pending.delete(seq);
    this.matches = this.matches.filter((seq) => !seqs.has(seq));
    this.consider(settled);
    this.matches.sort((a, b) => a - b);
  }

  private consider(batch: SettledEvent[]): void {
    for (const settled of batch) {
      const row = toRow(settled.event, settled.settlement);
      if (row.pending) this.pending.add(row.seq);
      if (this.isMatch(row, settled)) this.matches.push(row.seq);
    }
  }

  private isMatch(row: TimelineRow, settled: SettledEvent): boolean {
    const { needle } = this;
    const { lane, kind, outcome, hidesPages } = this.filter;
    if (hidesPages && row.kind === 'page') return false;
    if (lane !== undefined && row.lane !== lane && row.from !== lane) return false;
    if ((kind && row.kind !== kind) || (outcome && !hasOutcome(row, outcome))) return false;
    if (!needle || normalize(wordsOf(row, settled)).includes(needle)) return true;
    // The text may be a piece of JSON, or a piece of a string within it.
    const payloads = normalize(payloadsOf(settled));
    return payloads.includes(needle) || payloads.includes(JSON.stringify(needle).slice(1, -1));
  }
}
