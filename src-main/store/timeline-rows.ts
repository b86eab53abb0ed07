import type { Settlement, StoryEvent } from '../protocol/schemas/events.js';
import type { Database } from './database.js';
import { NEAR, rowKey, withinStory } from './schema.js';

export interface SettledEvent {
  event: StoryEvent;
  settlement: Settlement | undefined;
  abridged: boolean;
}

interface Stored {
  id: number;
  settles: number | null;
  text: string;
  abridged: number;
}

const STORED = 'SELECT id, settles, coalesce(brief, body) AS text, brief IS NOT NULL AS abridged FROM events';

/**
 * Reads one story's events as timeline rows, each with its result, and large ones abridged.
 * An index would cost every write a page of its own, so these go by the order of the events instead.
 */
export class TimelineRows {
  constructor(
    private readonly database: Database,
    private readonly story: number,
  ) {}

  /** Any event, whether it is a row or not. */
  settled(seq: number): SettledEvent | undefined {
    return this.withResults(this.database.all<Stored>(`${STORED} WHERE id = ?`, this.key(seq)))[0];
  }

  /** The rows after an event. */
  after(seq: number, count: number): SettledEvent[] {
    const sql = `${STORED} WHERE id > ? AND id <= ? AND row IS NOT NULL ORDER BY id LIMIT ?`;
    return this.withResults(this.database.all<Stored>(sql, this.key(seq), this.key(Infinity), count));
  }

  /** The rows from a place on. Places rise with the events' numbers, so the first is found by bisection. */
  from(place: number, count: number): SettledEvent[] {
    const last = this.database.get<{ id: number | null }>(
      'SELECT max(id) AS id FROM events WHERE id BETWEEN ? AND ?',
      this.key(0),
      this.key(Infinity),
    );
    let low = 0;
    let high = withinStory(last?.id ?? 0);
    while (high - low > 0) {
      const middle = Math.ceil((low + high) / 2);
      if (this.placeOf(middle) < place) low = middle;
      else high = middle - 1;
    }
    return this.after(low, count);
  }

  /** The place of an event, or of the nearest row before it; -1 if there is none. */
  placeOf(seq: number): number {
    const sql =
      'SELECT row FROM events WHERE id BETWEEN ? AND ? AND row IS NOT NULL ORDER BY id DESC LIMIT 1';
    return this.database.get<{ row: number }>(sql, this.key(0), this.key(seq))?.row ?? -1;
  }

  private withResults(stored: Stored[]): SettledEvent[] {
    const first = stored[0]?.id ?? 0;
    const last = stored.at(-1)?.id ?? 0;
    const near = `${STORED} WHERE id > ?1 AND id <= ?2 + ${NEAR} AND +settles BETWEEN ?1 AND ?2`;
    const far = `${STORED} WHERE settles BETWEEN ?1 AND ?2 AND id - settles > ${NEAR}`;
    const results = new Map(
      this.database
        .all<Stored>(`${near} UNION ALL ${far}`, first, last)
        .map((result) => [result.settles, result]),
    );
    return stored.map(({ id, text, abridged }) => {
      const result = results.get(id);
      return {
        event: JSON.parse(text) as StoryEvent,
        settlement: result && (JSON.parse(result.text) as Settlement),
        abridged: abridged === 1 || result?.abridged === 1,
      };
    });
  }

  private key(within: number): number {
    return rowKey(this.story, within);
  }
}
