import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { append, getOrCreate } from '../common/collections.js';
import { deferred, type Deferred } from '../common/deferred.js';
import { Emitter } from '../common/emitter.js';
import { busUnavailable, messageOf, storageFailed, StoryscopeError } from '../protocol/errors.js';
import { DatabaseFiles } from './database-files.js';
import { isSameFile, statOf } from './file-identity.js';
import { returnFreeSpace } from './free-space.js';
import { closeDatabase, openDatabase, unusable } from './open-database.js';

type Value = string | number | null;

/** A write that nobody waits for is committed with the next that somebody does, or after this long. */
const UNAWAITED_MS = 10;
const ROWS_PER_INSERT = 64;

/** Makes sure that the open file is the one at the path, where the next host will look. */
export interface FileGuard {
  /** Set while the open file is not at its path, and cannot be put back. */
  readonly obstacle: StoryscopeError | undefined;
  /** Set while the open file is about to be put back. */
  readonly repairing: Promise<void> | undefined;
  beforeCommit(): void;
}

/**
 * The workspace's SQLite database. Writes are grouped into transactions. A transaction is committed when the last
 * running call ends or, if calls overlap, at the end of that turn of the event loop. Reads see writes that are not
 * committed yet.
 */
export class Database {
  /** Writing failed, for good: the disk is full, say. What was committed before is intact. */
  readonly failed = new Emitter<StoryscopeError>();
  readonly files: DatabaseFiles;
  guard: FileGuard | undefined;
  private connection: DatabaseSyncInstance;
  private readonly statements = new Map<string, StatementSyncInstance>();
  /**
   * Rows not yet handed to SQLite, by `table (columns)`. One call for many rows is much cheaper than a call for each.
   */
  // It is replaced and never cleared, for the reason that protocol/rpc/renewed.ts gives.
  private queued = new Map<string, Value[][]>();
  private inTransaction = false;
  private dirty = false;
  private callers = 0;
  private awaited: Deferred | undefined;
  private readonly fallback = setTimeout(() => this.commit(), UNAWAITED_MS);
  private failure: StoryscopeError | undefined;
  /** Counts the writes, including those that failed. */
  private writes = 0;

  constructor(readonly file: string) {
    try {
      this.connection = openDatabase(file);
    } catch (error) {
      clearTimeout(this.fallback);
      throw error;
    }
    this.files = new DatabaseFiles(file);
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    if (this.queued.size > 0) this.attempt(() => this.drain());
    try {
      return this.statement(sql).all(...values) as Row[];
    } catch (error) {
      throw unusable(this.file, error);
    }
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0];
  }

  /** Queues a row for `table (columns)`. Like `write`, it never throws: a failure reaches callers through `durably`. */
  insert(into: string, row: Value[]): void {
    if (this.touch()) append(this.queued, into, row);
  }

  /** Returns the last row id inserted. */
  write(sql: string, ...values: Value[]): number {
    let id = 0;
    if (!this.touch()) return id;
    this.attempt(() => {
      this.drain();
      id = Number(this.statement(sql).run(...values).lastInsertRowid);
    });
    return id;
  }

  /** Throws if what is written now could not be stored. */
  requireWritable(): void {
    const refusal = this.failure ?? this.guard?.obstacle;
    if (refusal) throw refusal;
  }

  /** Runs `work`, and settles as it does once all that was written meanwhile is stored. */
  async durably<T>(work: () => T | Promise<T>): Promise<T> {
    const writes = this.writes;
    this.callers++;
    try {
      return await work();
    } finally {
      if (--this.callers === 0) this.commit();
      if (this.dirty) {
        if (!this.awaited) setImmediate(() => this.commit());
        this.awaited ??= deferred();
        await this.awaited.promise;
      }
      if (this.writes !== writes && this.guard?.repairing) await this.guard.repairing;
      if (this.writes !== writes) this.requireWritable();
    }
  }

  commit(): void {
    if (!this.dirty) return;
    this.guard?.beforeCommit();
    this.files.noteCommit();
    this.attempt(() => {
      const [only, ...others] = this.queued;
      // A single statement is a transaction by itself, which saves two calls.
      if (only && others.length === 0 && only[1].length <= ROWS_PER_INSERT && !this.inTransaction)
        this.insertRows(...only);
      else {
        this.drain();
        this.statement('COMMIT').run();
      }
    });
    this.reset();
  }

  /** Shrinks the file by what has been deleted. It throws if there is no room to do that, and nothing is lost. */
  shrink(): void {
    this.commit();
    if (this.failure || this.files.condition !== 'intact') return;
    try {
      returnFreeSpace(this.connection);
    } finally {
      this.files.adopt();
    }
  }

  /** Copies the open database to a new file. That works even if its own file was deleted. */
  copyTo(file: string): void {
    this.commit();
    this.connection.prepare('VACUUM store INTO ?').run(file);
  }

  /**
   * Puts a copy in the place of the open file, and goes on with that. The open one may be all that there is,
   * so it is closed last: if this throws, nothing is lost. SQLite writes nothing on closing a file that has moved.
   */
  switchTo(copy: string): void {
    const written = statOf(copy);
    this.files.replaceWith(copy);
    const next = openDatabase(this.file);
    const opened = statOf(this.file);
    if (!isSameFile(written, opened) || written?.size !== opened?.size) {
      closeDatabase(next);
      throw new Error('it was deleted again');
    }
    this.statements.clear();
    closeDatabase(this.connection);
    this.connection = next;
    this.files.adopt();
  }

  /** Leaves the file as its other writer made it. Closing would write our log into it, so a copy takes its place. */
  giveUpOverwritten(): void {
    const message = `${this.file} was overwritten while it was open, and the stories that it held are gone. Start Storyscope again to open the file that is there now.`;
    this.fail(storageFailed(message));
    const foreignFile = this.files.setForeignFileAside();
    closeDatabase(this.connection);
    if (foreignFile !== undefined) this.files.replaceWith(foreignFile);
  }

  /** Refuses every later write. */
  fail(error: StoryscopeError): void {
    this.writes++;
    this.failure = error;
    if (this.connection.isOpen && this.connection.isTransaction) this.connection.exec('ROLLBACK');
    this.reset();
    this.failed.emit(error);
  }

  close(): void {
    this.commit();
    clearTimeout(this.fallback);
    this.failure ??= busUnavailable('Storyscope is closing.');
    this.statements.clear();
    closeDatabase(this.connection);
  }

  /** Notes that there is something to commit, and returns whether there can be. */
  private touch(): boolean {
    this.writes++;
    if (!this.failure && !this.dirty) {
      this.dirty = true;
      this.fallback.refresh();
    }
    return !this.failure;
  }

  private drain(): void {
    if (!this.inTransaction) this.statement('BEGIN').run();
    this.inTransaction = true;
    for (const [into, rows] of this.queued) {
      for (let start = 0; start < rows.length; start += ROWS_PER_INSERT)
        this.insertRows(into, rows.slice(start, start + ROWS_PER_INSERT));
    }
    this.queued = new Map();
  }

  private insertRows(into: string, rows: Value[][]): void {
    const key = `${rows.length} ${into}`;
    const statement = getOrCreate(this.statements, key, () => {
      const tuples = rows.map((row) => `(${row.map(() => '?').join(', ')})`);
      return this.connection.prepare(`INSERT INTO ${into} VALUES ${tuples.join(', ')}`);
    });
    // `run` would build an object of counts, which adds a sixth to a small commit.
    statement.get(...([] as Value[]).concat(...rows));
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (this.connection.isOpen && this.files.condition === 'overwritten') return this.giveUpOverwritten();
      const message = `Cannot write to ${this.file}: ${messageOf(error)}. All that was acknowledged is stored. Free some disk space, then start Storyscope again.`;
      this.fail(error instanceof StoryscopeError ? error : storageFailed(message));
    }
  }

  private reset(): void {
    this.queued = new Map();
    this.inTransaction = false;
    this.dirty = false;
    this.awaited?.resolve();
    this.awaited = undefined;
  }

  private statement(sql: string): StatementSyncInstance {
    return getOrCreate(this.statements, sql, () => this.connection.prepare(sql));
  }
}
