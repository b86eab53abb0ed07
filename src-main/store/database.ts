import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { append } from '../common/collections.js';
import { Emitter } from '../common/emitter.js';
import { messageOf, StoryscopeError } from '../protocol/errors.js';
import { closeDatabase, openDatabase, unusable } from './open-database.js';

type Value = string | number | null;

/** A write that nobody waits for is committed with the next that somebody does, or after this long. */
const UNAWAITED_MS = 10;
const ROWS_PER_INSERT = 64;

/**
 * The workspace's SQLite database. Writes are grouped into transactions: one is committed at the end of
 * the turn in which a caller first waits for it. Reads see writes that are not committed yet.
 */
export class Database {
  /** Writing failed, for good: the disk is full, say. What was committed before is intact. */
  readonly failed = new Emitter<StoryscopeError>();
  private readonly connection: DatabaseSyncInstance;
  private readonly statements = new Map<string, StatementSyncInstance>();
  /** Rows not yet handed to SQLite, by `table (columns)`. A call into it costs more than a row does. */
  private readonly queued = new Map<string, Value[][]>();
  private inTransaction = false;
  private dirty = false;
  private awaited: { done: Promise<void>; settle(): void } | undefined;
  private readonly fallback = setTimeout(() => this.commit(), UNAWAITED_MS);
  private failure: StoryscopeError | undefined;
  private losses = 0;

  constructor(readonly file: string) {
    try {
      this.connection = openDatabase(file);
    } catch (error) {
      clearTimeout(this.fallback);
      throw error;
    }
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
    if (this.failure) throw this.failure;
  }

  /** Runs `work`, and settles as it does once all that was written meanwhile is stored. */
  async durably<T>(work: () => T | Promise<T>): Promise<T> {
    const losses = this.losses;
    try {
      return await work();
    } finally {
      if (this.dirty) await (this.awaited ??= this.commitSoon()).done;
      if (this.losses !== losses) this.requireWritable();
    }
  }

  commit(): void {
    if (!this.dirty) return;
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

  close(): void {
    this.commit();
    clearTimeout(this.fallback);
    this.failure ??= new StoryscopeError('BUS_UNAVAILABLE', 'Storyscope is closing.');
    this.statements.clear();
    closeDatabase(this.connection);
  }

  /** Notes that there is something to commit, and returns whether there can be. */
  private touch(): boolean {
    if (this.failure) this.losses++;
    else if (!this.dirty) {
      this.dirty = true;
      this.fallback.refresh();
    }
    return !this.failure;
  }

  private commitSoon(): { done: Promise<void>; settle(): void } {
    let settle!: () => void;
    setImmediate(() => this.commit());
    return { done: new Promise<void>((resolve) => (settle = resolve)), settle: () => settle() };
  }

  private drain(): void {
    if (!this.inTransaction) this.statement('BEGIN').run();
    this.inTransaction = true;
    for (const [into, rows] of this.queued) {
      for (let start = 0; start < rows.length; start += ROWS_PER_INSERT)
        this.insertRows(into, rows.slice(start, start + ROWS_PER_INSERT));
    }
    this.queued.clear();
  }

  private insertRows(into: string, rows: Value[][]): void {
    const key = `${rows.length} ${into}`;
    let statement = this.statements.get(key);
    if (!statement) {
      const tuples = rows.map((row) => `(${row.map(() => '?').join(', ')})`);
      this.statements.set(
        key,
        (statement = this.connection.prepare(`INSERT INTO ${into} VALUES ${tuples.join(', ')}`)),
      );
    }
    statement.run(...([] as Value[]).concat(...rows));
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.losses++;
      this.failure = new StoryscopeError(
        'STORAGE_FAILED',
        `Cannot write to ${this.file}: ${messageOf(error)}. All that was acknowledged is stored. Free some disk space, then start Storyscope again.`,
      );
      if (this.connection.isTransaction) this.connection.exec('ROLLBACK');
      this.reset();
      this.failed.emit(this.failure);
    }
  }

  private reset(): void {
    this.queued.clear();
    this.inTransaction = this.dirty = false;
    this.awaited?.settle();
    this.awaited = undefined;
  }

  private statement(sql: string): StatementSyncInstance {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }
}
