import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';
import { Emitter } from '../common/emitter.js';
import { messageOf, StoryscopeError } from '../protocol/errors.js';
import { MIGRATIONS } from './schema.js';

type Value = string | number | null;

/**
 * The workspace's SQLite database. All writes in one turn of the event loop share a transaction.
 * Reads see writes that are not committed yet.
 */
export class Database {
  /** Writing failed, for good: the disk is full, say. What was committed before is intact. */
  readonly failed = new Emitter<StoryscopeError>();
  private readonly connection: DatabaseSyncInstance;
  private readonly statements = new Map<string, StatementSyncInstance>();
  private turn: { done: Promise<void>; settle(): void; timer: NodeJS.Immediate } | undefined;
  private failure: StoryscopeError | undefined;
  private losses = 0;

  constructor(readonly file: string) {
    let connection: DatabaseSyncInstance | undefined;
    try {
      connection = new DatabaseSync(file, { timeout: 2000 });
      migrate(connection, file);
      this.connection = connection;
    } catch (error) {
      connection?.close();
      if (error instanceof StoryscopeError) throw error;
      const advice = /not a database|malformed|corrupt/i.test(messageOf(error))
        ? 'It is damaged, and has been left as it is. Restore it, or move it away to start with no stories.'
        : 'Check the free space and permissions there.';
      throw new StoryscopeError(
        'STORAGE_FAILED',
        `Cannot open the story database ${file}: ${messageOf(error)}. ${advice}`,
      );
    }
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.statement(sql).all(...values) as Row[];
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    // `all` runs the statement to its end, so it holds no read lock that would stall a checkpoint.
    return this.all<Row>(sql, ...values)[0];
  }

  /** Never throws: a failure reaches callers through `durably`. Returns the last row id inserted. */
  write(sql: string, ...values: Value[]): number {
    if (this.failure) {
      this.losses++;
      return 0;
    }
    try {
      if (!this.turn) this.begin();
      return Number(this.statement(sql).run(...values).lastInsertRowid);
    } catch (error) {
      this.fail(error);
      return 0;
    }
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
      if (this.turn) await this.turn.done;
      if (this.losses !== losses) this.requireWritable();
    }
  }

  /** Commits now instead of at the end of the turn. */
  flush(): void {
    if (!this.turn) return;
    try {
      this.statement('COMMIT').run();
      this.endTurn();
    } catch (error) {
      this.fail(error);
    }
  }

  close(): void {
    this.flush();
    this.failure ??= new StoryscopeError('BUS_UNAVAILABLE', 'Storyscope is closing.');
    this.statements.clear();
    this.connection.close();
  }

  private begin(): void {
    this.statement('BEGIN IMMEDIATE').run();
    let settle!: () => void;
    const done = new Promise<void>((resolve) => (settle = resolve));
    this.turn = { done, settle, timer: setImmediate(() => this.flush()) };
  }

  private endTurn(): void {
    clearImmediate(this.turn?.timer);
    this.turn?.settle();
    this.turn = undefined;
  }

  private fail(error: unknown): void {
    this.losses++;
    this.failure = new StoryscopeError(
      'STORAGE_FAILED',
      `Cannot write to ${this.file}: ${messageOf(error)}. All that was acknowledged is stored. Free some disk space, then start Storyscope again.`,
    );
    if (this.connection.isTransaction) this.connection.exec('ROLLBACK');
    this.endTurn();
    this.failed.emit(this.failure);
  }

  private statement(sql: string): StatementSyncInstance {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }
}

function migrate(connection: DatabaseSyncInstance, file: string): void {
  const [{ user_version: version }] = connection.prepare('PRAGMA user_version').all() as [
    { user_version: number },
  ];
  if (version > MIGRATIONS.length) {
    throw new StoryscopeError(
      'STORAGE_FAILED',
      `${file} was written by a newer Storyscope (format ${version}; this one reads up to ${MIGRATIONS.length}). Update Storyscope. The file is untouched.`,
    );
  }
  // With WAL, NORMAL survives a killed process. A power cut can lose the last commits, but not the database.
  connection.exec(
    'PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 16777216',
  );
  MIGRATIONS.slice(version).forEach((migration, step) => {
    connection.exec(`BEGIN; ${migration}; PRAGMA user_version = ${version + step + 1}; COMMIT`);
  });
}
