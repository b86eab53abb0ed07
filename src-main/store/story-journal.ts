import type { Journal, JournalFacts, LinkPatch } from '../framework/host-interfaces.js';
import { isSettlement } from '../framework/state/launches.js';
import { MAX_FRAME_BYTES } from '../protocol/limits.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Module } from '../protocol/schemas/modules.js';
import type { Database } from './database.js';
import type { EventBodies } from './event-bodies.js';
import { rowKey, withinStory } from './schema.js';

const REPLAY_PAGE = 2000;

/** One story's events and snapshots. */
export class StoryJournal implements Journal {
  readonly trace: Module[] | undefined;
  readonly profile: number;
  readonly hostsAgents: boolean | undefined;
  private counted: { bytes: number; last: number } | undefined;

  constructor(
    private readonly database: Database,
    private readonly bodies: EventBodies,
    readonly id: number,
    { trace, profile, hostsAgents }: JournalFacts,
    private readonly onDelete: () => void,
  ) {
    this.trace = trace;
    this.profile = profile;
    this.hostsAgents = hostsAgents;
  }

  append(event: StoryEvent, row: number | null, patch?: LinkPatch): void {
    const id = this.key(event.seq);
    const { brief, body } = this.bodies.write(id, event, patch);
    const settles = isSettlement(event) ? this.key(event.settles) : null;
    this.database.insert('events (id, row, settles, brief, body)', [id, row, settles, brief, body]);
  }

  event(seq: number): StoryEvent | undefined {
    return this.bodies.read(this.key(seq));
  }

  brief(seq: number): StoryEvent | undefined {
    const [event] = this.briefs(seq, seq);
    return event;
  }

  /** Whole events after `after`: up to `limit`, and fewer if they would not fit a frame. */
  page(after: number, limit: number): { events: StoryEvent[]; more: boolean } {
    const sizes = this.database.all<{ id: number; bytes: number }>(
      'SELECT id, octet_length(body) AS bytes FROM events WHERE id > ? AND id <= ? ORDER BY id LIMIT ?',
      this.key(after),
      this.key(Infinity),
      limit + 1,
    );
    let total = 0;
    const fitting = sizes.slice(0, limit).filter(({ bytes }, index) => {
      total += bytes;
      return total < MAX_FRAME_BYTES / 2 || index === 0;
    });
    const rows = this.database.all<{ id: number; body: string }>(
      'SELECT id, body FROM events WHERE id > ? AND id <= ? ORDER BY id',
      this.key(after),
      fitting.at(-1)?.id ?? 0,
    );
    const events = this.bodies.readPage(rows, MAX_FRAME_BYTES / 2);
    return { events, more: sizes.length > events.length };
  }

  /** The stored size of events 1 to `last`, without reading them. Whole, a write to a large link is larger. */
  bytesUpTo(last: number): number {
    const sql = 'SELECT total(octet_length(body)) AS bytes FROM events WHERE id BETWEEN ? AND ?';
    return this.database.get<{ bytes: number }>(sql, this.key(0), this.key(last))?.bytes ?? 0;
  }

  /** Events from `first` to `last`, large ones abridged. */
  *briefs(first: number, last: number): Generator<StoryEvent> {
    for (let from = first; from <= last; from += REPLAY_PAGE) {
      const rows = this.database.all<{ event: string }>(
        'SELECT coalesce(brief, body) AS event FROM events WHERE id BETWEEN ? AND ? ORDER BY id',
        this.key(from),
        this.key(Math.min(last, from + REPLAY_PAGE - 1)),
      );
      for (const { event } of rows) yield JSON.parse(event) as StoryEvent;
      if (rows.length < REPLAY_PAGE) return;
    }
  }

  replay(seq: number, version: number): { snapshot: string | undefined; events: Iterable<StoryEvent> } {
    const found = this.database.get<{ id: number; state: string }>(
      'SELECT id, state FROM snapshots WHERE id BETWEEN ? AND ? AND version = ? ORDER BY id DESC LIMIT 1',
      this.key(0),
      this.key(seq),
      version,
    );
    return { snapshot: found?.state, events: this.briefs(withinStory(found?.id ?? 0) + 1, seq) };
  }

  saveSnapshot(seq: number, version: number, snapshot: string): void {
    this.database.write(
      'INSERT OR REPLACE INTO snapshots (id, version, state) VALUES (?, ?, ?)',
      this.key(seq),
      version,
      snapshot,
    );
  }

  finishTrace(): void {
    this.database.write('UPDATE stories SET trace = ? WHERE id = ?', JSON.stringify(this.trace), this.id);
  }

  /** Whether events 1 to `last` are all here. */
  holds(last: number): boolean {
    const sql = 'SELECT count(*) AS count FROM events WHERE id BETWEEN ? AND ?';
    return this.database.get<{ count: number }>(sql, this.key(0), this.key(Infinity))?.count === last;
  }

  /** The bytes of its events and logs. Those of events that were counted before are not read again. */
  get bytes(): number {
    const sum = (table: string, size: string, after: number): { bytes: number; last: number | null } =>
      this.database.get(
        `SELECT total(${size}) AS bytes, max(id) AS last FROM ${table} WHERE id > ? AND id <= ?`,
        after,
        this.key(Infinity),
      ) ?? { bytes: 0, last: null };
    const counted = this.counted ?? { bytes: 0, last: this.key(0) };
    const added = sum('events', 'octet_length(body) + coalesce(octet_length(brief), 0)', counted.last);
    this.counted = { bytes: counted.bytes + added.bytes, last: added.last ?? counted.last };
    return this.counted.bytes + sum('logs', 'octet_length(text)', this.key(0)).bytes;
  }

  delete(): void {
    for (const table of ['events', 'snapshots', 'logs']) {
      this.database.write(`DELETE FROM ${table} WHERE id BETWEEN ? AND ?`, this.key(0), this.key(Infinity));
    }
    this.database.write('DELETE FROM dropped_logs WHERE story = ?', this.id);
    this.database.write('DELETE FROM stories WHERE id = ?', this.id);
    this.onDelete();
  }

  private key(within: number): number {
    return rowKey(this.id, within);
  }
}
