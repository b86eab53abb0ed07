import type { StoryFailure } from '../protocol/schemas/stories.js';
import type { Database } from './database.js';
import { rowKey } from './schema.js';

/**
 * Why the scenario or test that played a story failed. It is line 0 of the story's logs, as JSON: the
 * lines that are read begin at 1, and it is deleted with them.
 */
export class NotedFailure {
  private known: { failure: StoryFailure | undefined } | undefined;

  constructor(
    private readonly database: Database,
    private readonly story: number,
  ) {}

  get noted(): StoryFailure | undefined {
    this.known ??= { failure: this.read() };
    return this.known.failure;
  }

  /** The first is kept, since later ones follow from it. `latest` is the story's last event. */
  keep(given: StoryFailure, latest: number): void {
    if (this.noted) return;
    const until = Math.min(given.until ?? latest, latest);
    const failure = { ...given, until, seq: Math.min(given.seq ?? until, until) };
    this.known = { failure };
    this.database.insert('logs (id, time, lane, stream, text)', [
      rowKey(this.story, 0),
      0,
      '',
      'host',
      JSON.stringify(failure),
    ]);
  }

  private read(): StoryFailure | undefined {
    const row = this.database.get<{ text: string }>(
      'SELECT text FROM logs WHERE id = ?',
      rowKey(this.story, 0),
    );
    return row && (JSON.parse(row.text) as StoryFailure);
  }
}
