import { visibleText } from '../common/text/terminal-text.js';
import { MAX_PAGE } from '../protocol/limits.js';
import type { LogLine } from '../protocol/schemas/stories.js';
import type { Database } from './database.js';
import { rowKey, withinStory } from './schema.js';

export interface LogQuery {
  limit: number;
  lane?: string;
  text?: string;
}

/** SQLite can judge a line of printable ASCII; the others may hold colour codes, or letters whose case it does not know. */
const CANDIDATES = `
  SELECT id, time, lane, stream, text FROM logs
  WHERE id > ?1 AND id <= ?2 AND (?3 IS NULL OR lane = ?3)
    AND (?4 IS NULL OR instr(lower(text), ?4) > 0 OR text GLOB '*[^ -~]*')`;

/** What one story's modules printed. Lines are numbered in order of time, from 1 and with gaps. */
export class StoryLogs {
  private count: number | undefined;

  constructor(
    private readonly database: Database,
    private readonly story: number,
  ) {}

  get last(): number {
    const sql = 'SELECT max(id) AS id FROM logs WHERE id BETWEEN ? AND ?';
    this.count ??= withinStory(
      this.database.get<{ id: number | null }>(sql, this.key(0), this.key(Infinity))?.id ?? 0,
    );
    return this.count;
  }

  /** Returns the line's number. */
  add({ time, lane, stream, text }: Omit<LogLine, 'id'>): number {
    this.count = this.last + 1;
    // SQLite's text functions stop at a NUL.
    const stored = text.replaceAll('\0', '\u2400');
    const id = this.key(this.count);
    this.database.insert('logs (id, time, lane, stream, text)', [id, time, lane, stream, stored]);
    return this.count;
  }

  remove(id: number): void {
    this.database.write('DELETE FROM logs WHERE id = ?', this.key(id));
  }

  countDropped(lane: string, lines: number): void {
    const sql =
      'INSERT INTO dropped_logs VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET lines = lines + excluded.lines';
    this.database.write(sql, this.story, lane, lines);
  }

  dropped(): { lane: string; lines: number }[] {
    return this.database.all(
      'SELECT lane, lines FROM dropped_logs WHERE story = ? ORDER BY lane',
      this.story,
    );
  }

  after(id: number, query: LogQuery): LogLine[] {
    return this.select('ASC', id, Infinity, query);
  }

  /** The last lines up to and including `id`, oldest first. */
  upTo(id: number, query: LogQuery): LogLine[] {
    return this.select('DESC', 0, id, query).reverse();
  }

  /** The last line written at or before a time, or 0. */
  lineAt(time: number): number {
    let low = 0;
    let high = this.last;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      const line = this.database.get<{ time: number }>(
        'SELECT time FROM logs WHERE id BETWEEN ? AND ? ORDER BY id LIMIT 1',
        this.key(middle),
        this.key(Infinity),
      );
      if (line && line.time <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private select(
    order: 'ASC' | 'DESC',
    after: number,
    upTo: number,
    { limit, lane, text }: LogQuery,
  ): LogLine[] {
    const needle = text ? text.toLowerCase() : null;
    const pageSize = needle === null ? limit : MAX_PAGE;
    const sql = `${CANDIDATES} ORDER BY id ${order} LIMIT ?5`;
    const found: LogLine[] = [];
    while (found.length < limit) {
      const page = this.database
        .all<LogLine>(sql, this.key(after), this.key(upTo), lane ?? null, needle, pageSize)
        .map((line) => ({ ...line, id: withinStory(line.id) }));
      found.push(
        ...page.filter((line) => needle === null || visibleText(line.text).toLowerCase().includes(needle)),
      );
      const last = page[pageSize - 1];
      if (!last) break;
      if (order === 'ASC') after = last.id;
      else upTo = last.id - 1;
    }
    return found.slice(0, limit);
  }

  private key(within: number): number {
    return rowKey(this.story, within);
  }
}
