import { append } from '../common/collections.js';
import type { PastRun, RunReport } from '../protocol/schemas/scenarios.js';
import type { Database } from './database.js';

/** For each scenario. That is enough to see whether it is flaky. */
export const KEPT_RUNS = 20;
/** The results of a scenario that is gone stay, since another branch may bring it back, until newer ones push them out. */
const KEPT_IN_ALL = 20_000;

export interface ResultSummary extends Omit<PastRun, 'changed'> {
  /** Hashes of the scenario, and of the modules' code, as they were. */
  edition: string;
  code: string;
  /** Whether a step other than a manual check failed. */
  broken: boolean;
  /** Whether a person stepped through it. */
  wasPaused?: boolean;
  /** Its story's name and number. A name can be given again once that story is deleted; a number cannot. */
  story: [string, number] | null;
}

export interface StoredReport {
  report: RunReport;
  /** For each step, hashes of its action and of what it expects. A manual check has its number for an action. */
  marks: [string, string][];
}

/** The results of the scenarios that consoles have run, newest first. */
export class Results {
  private loaded: Map<string, ResultSummary[]> | undefined;

  constructor(private readonly database: Database) {}

  of(scenario: string): ResultSummary[] {
    return this.all.get(scenario) ?? [];
  }

  /** The ids of the scenarios that have results. */
  scenarios(): string[] {
    return [...this.all.keys()];
  }

  /** The numbers of the stories that the runs made. */
  stories(): number[] {
    return [...this.all.values()].flat().flatMap(({ story }) => (story ? [story[1]] : []));
  }

  report(id: number): StoredReport | undefined {
    const row = this.database.get<{ report: string }>('SELECT report FROM results WHERE id = ?', id);
    return row && (JSON.parse(row.report) as StoredReport);
  }

  /** Adds a result or, given its `id`, replaces it. Returns that id. */
  keep(scenario: string, summary: Omit<ResultSummary, 'id'>, stored: StoredReport, known?: number): number {
    const earlier = this.of(scenario).filter((other) => other.id !== known);
    const written = this.database.write(
      'INSERT OR REPLACE INTO results (id, scenario, summary, report) VALUES (?, ?, ?, ?)',
      known ?? null,
      scenario,
      JSON.stringify(summary),
      JSON.stringify(stored),
    );
    const id = known ?? written;
    const runs = [{ ...summary, id }, ...earlier].sort((a, b) => b.id - a.id);
    for (const old of runs.splice(KEPT_RUNS)) this.database.write('DELETE FROM results WHERE id = ?', old.id);
    this.all.set(scenario, runs);
    return id;
  }

  replaceEdition(scenario: string, before: string, after: string): void {
    for (const summary of this.of(scenario).filter(({ edition }) => edition === before)) {
      summary.edition = after;
      this.database.write('UPDATE results SET summary = ? WHERE id = ?', JSON.stringify(summary), summary.id);
    }
  }

  private get all(): Map<string, ResultSummary[]> {
    if (this.loaded) return this.loaded;
    const rows = this.database.all<{ id: number; scenario: string; summary: string }>(
      'SELECT id, scenario, summary FROM results ORDER BY id DESC',
    );
    const [oldest] = rows.splice(KEPT_IN_ALL);
    if (oldest) this.database.write('DELETE FROM results WHERE id <= ?', oldest.id);
    this.loaded = new Map();
    for (const { id, scenario, summary } of rows)
      append(this.loaded, scenario, { ...(JSON.parse(summary) as ResultSummary), id });
    return this.loaded;
  }
}
