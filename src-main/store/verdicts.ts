import { getOrCreate } from '../common/collections.js';
import type { Verdict } from '../protocol/schemas/scenarios.js';
import type { Database } from './database.js';

type Notes = Map<number, string>;

/**
 * The manual checks that a person has failed. A failure stands until the check is judged again, whatever happens to
 * runs. A pass says nothing about later runs, so only the run that was judged keeps it.
 */
export class Verdicts {
  private loaded: Map<string, Notes> | undefined;

  constructor(private readonly database: Database) {}

  /** The note of each failed check, by the check's number. */
  failedIn(scenario: string): ReadonlyMap<number, string> {
    return this.all.get(scenario) ?? new Map();
  }

  /** To skip a check is not to judge it. */
  give(scenario: string, check: number, verdict: Verdict, note: string): void {
    const notes = getOrCreate(this.all, scenario, (): Notes => new Map());
    if (verdict === 'failed') {
      notes.set(check, note);
      const sql = 'INSERT OR REPLACE INTO failed_checks (scenario, number, note) VALUES (?, ?, ?)';
      this.database.write(sql, scenario, check, JSON.stringify(note));
    } else if (verdict === 'passed' && notes.delete(check))
      this.database.write('DELETE FROM failed_checks WHERE scenario = ? AND number = ?', scenario, check);
  }

  private get all(): Map<string, Notes> {
    if (this.loaded) return this.loaded;
    const rows = this.database.all<{ scenario: string; number: number; note: string }>(
      'SELECT scenario, number, note FROM failed_checks',
    );
    this.loaded = new Map();
    for (const { scenario, number, note } of rows)
      getOrCreate(this.loaded, scenario, (): Notes => new Map()).set(number, JSON.parse(note) as string);
    return this.loaded;
  }
}
