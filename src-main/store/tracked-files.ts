import type { Database } from './database.js';

/** A manual check, described so that it can be found again after an edit. */
export interface CheckOutline {
  /** Its index among the scenario's steps. Null while the scenario does not have it. */
  step: number | null;
  title: string;
  /** Hashes of the check, of the values that its includes give, and of the nearest other steps before and after it. */
  mark: string;
  given: string;
  previous: string;
  next: string;
}

export interface TrackedRow {
  /** Its results and verdicts are stored under this id. */
  id: string;
  row: number | null;
  name: string;
  /** A hash of its data. */
  cells: string;
  isGone: boolean;
}

/** What a scenario's file held when it was last seen. Of a file that has never been run, only the path is noted. */
export interface TrackedFile {
  id?: number;
  file: string;
  isGone: boolean;
  /** A hash that changes with every edit. */
  edition: string;
  /** A hash of each step. */
  steps: string[];
  /** A scenario with no rows of data has one row. */
  rows: TrackedRow[];
  /** A check keeps its index in this list for good, and verdicts refer to it by that number. */
  checks: CheckOutline[];
}

/** The scenario files that results and verdicts belong to. */
export class TrackedFiles {
  constructor(private readonly database: Database) {}

  /** Oldest first. */
  read(): TrackedFile[] {
    return this.database
      .all<{ id: number; outline: string }>('SELECT id, outline FROM tracked_files ORDER BY id')
      .map(({ id, outline }) => ({ ...(JSON.parse(outline) as TrackedFile), id }));
  }

  /** Gives a new file its `id`. */
  keep(tracked: TrackedFile): void {
    const { id = null, ...outline } = tracked;
    const sql = 'INSERT OR REPLACE INTO tracked_files (id, outline) VALUES (?, ?)';
    const written = this.database.write(sql, id, JSON.stringify(outline));
    tracked.id ??= written;
  }

  drop({ id }: TrackedFile): void {
    this.database.write('DELETE FROM tracked_files WHERE id = ?', id ?? null);
  }
}
