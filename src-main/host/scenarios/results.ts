import { quote } from '../../common/text/words.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { RunReport, Verdict } from '../../protocol/schemas/scenarios.js';
import type { Plan } from '../../scenario-format/plan.js';
import type { ResultSummary, StoredReport } from '../../store/results.js';
import type { Store } from '../../store/store.js';
import { carriedOver, earlierPositions, planHash, stepHashes } from './fingerprints.js';
import { forStorage, summarizeRun } from './history.js';

/** Scenarios' stored results, matched to the current files and stories. */
export class ScenarioResults {
  private madeStories: Set<number> | undefined;

  constructor(private readonly store: Store) {}

  /** Notes that a run has made this story. */
  adopt(story: string): void {
    this.made.add(this.store.story(story).journal.id);
  }

  owns(story: string): boolean {
    return this.made.has(this.store.story(story).journal.id);
  }

  runsOf(key: string): ResultSummary[] {
    return this.store.results.of(key);
  }

  /** Null once it has been deleted. */
  storyOf(summary: ResultSummary | undefined): string | null {
    const [name = '', number] = summary?.story ?? [];
    return number !== undefined && this.store.find(name)?.journal.id === number ? name : null;
  }

  /** Stores a run's progress. With `id`, it replaces what was stored of that run. Returns the run's id. */
  keep(key: string, plan: Plan, running: RunReport, code: string, id?: number): number {
    const report = forStorage(running);
    const number = this.store.find(report.story ?? '')?.journal.id;
    const story: ResultSummary['story'] = number === undefined ? null : [report.story ?? '', number];
    const summary = { ...summarizeRun(report), edition: planHash(plan), code, story };
    return this.store.results.keep(key, summary, { report, marks: stepHashes(plan) }, id);
  }

  latest(key: string, plan: Plan): RunReport | undefined {
    const [summary] = this.runsOf(key);
    const stored = summary && this.read(summary);
    return stored && carriedOver(plan, stored, summary.edition !== planHash(plan));
  }

  /** An earlier run, with the steps that it had. */
  earlier(key: string, id: number): RunReport {
    const summary = this.runsOf(key).find((run) => run.id === id);
    const stored = summary && this.read(summary);
    if (stored) return stored.report;
    throw invalidCommand(`That run is no longer in the history.`);
  }

  /** Gives a verdict on a manual check that the latest run reached, or changes one. Returns that run. */
  judge(key: string, plan: Plan, index: number, verdict: Verdict, note: string): RunReport {
    const [summary] = this.runsOf(key);
    const stored = summary && this.read(summary);
    const step = stored?.report.steps[earlierPositions(plan, stored.marks)[index] ?? -1];
    if (!summary || !stored || !step?.manual || step.state === 'pending')
      throw invalidCommand(
        `Step ${index + 1} of ${quote(plan.file)} is not a manual check that its last run reached.`,
      );
    const { report } = stored;
    Object.assign(step, { state: verdict, note });
    const isCutShort =
      report.state === 'stopped' ||
      report.steps.some(({ state, manual }) => state === 'pending' || (state === 'skipped' && !manual));
    const hasFailed = report.steps.some(({ state }) => state === 'failed');
    if (hasFailed) report.state = 'failed';
    else report.state = isCutShort ? 'stopped' : 'passed';
    this.store.results.keep(key, { ...summary, ...summarizeRun(report) }, stored, summary.id);
    return report;
  }

  private get made(): Set<number> {
    this.madeStories ??= new Set(this.store.results.stories());
    return this.madeStories;
  }

  private read(summary: ResultSummary): StoredReport | undefined {
    const stored = this.store.results.report(summary.id);
    return stored && { ...stored, report: { ...stored.report, story: this.storyOf(summary) } };
  }
}
