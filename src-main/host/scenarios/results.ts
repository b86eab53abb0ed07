import { quote } from '../../common/text/words.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Result } from '../../protocol/methods/index.js';
import type { RunReport, Verdict } from '../../protocol/schemas/scenarios.js';
import { initialReport } from '../../scenario/runner/initial-report.js';
import type { RunOptions } from '../../scenario/runner/run.js';
import type { ResultSummary, StoredReport } from '../../store/results.js';
import type { Store } from '../../store/store.js';
import type { Workspace } from '../../workspace/workspace.js';
import { carriedOver, earlierPositions, planHash, stepHashes } from './fingerprints.js';
import { forStorage, shownState, summarizeRun } from './history.js';
import { planOf, type ListedScenario } from './scenario-list.js';
import { checkNumbers, withCheckNumbers } from './tracking/checks.js';
import { ScenarioTracker, type Tracked } from './tracking/tracker.js';

/** What is stored with a run, besides its report. */
export interface RunFacts extends Pick<ResultSummary, 'edition' | 'code' | 'wasPaused'> {
  scenario: string;
  marks: StoredReport['marks'];
  /** Set once the run has been stored. */
  id?: number;
}

/** Scenarios' stored results and verdicts, matched to the current files and stories. */
export class ScenarioResults {
  readonly tracker: ScenarioTracker;
  private madeStories: Set<number> | undefined;

  constructor(
    private readonly store: Store,
    workspace: Workspace,
  ) {
    this.tracker = new ScenarioTracker(store, workspace);
  }

  /** Notes that a run has made this story. */
  adopt(story: string): void {
    this.made.add(this.store.story(story).journal.id);
  }

  owns(story: string): boolean {
    return this.made.has(this.store.story(story).journal.id);
  }

  runsOf(entry: ListedScenario): ResultSummary[] {
    const tracked = this.tracker.find(entry);
    return tracked ? this.store.results.of(tracked.id) : [];
  }

  /** Null once it has been deleted. */
  storyOf(summary: ResultSummary | undefined): string | null {
    const [name = '', number] = summary?.story ?? [];
    return number !== undefined && this.store.find(name)?.journal.id === number ? name : null;
  }

  marksOf(entry: ListedScenario): StoredReport['marks'] {
    return withCheckNumbers(stepHashes(planOf(entry)), this.tracker.find(entry)?.source.checks ?? []);
  }

  /** Lets a run read and give verdicts. They reach the right checks even if the file is edited during the run. */
  verdictsFor({ id, source }: Tracked): Required<Pick<RunOptions, 'failedCheckAt' | 'onVerdict'>> {
    const { verdicts } = this.store;
    const numbers = checkNumbers(source.checks);
    return {
      failedCheckAt: (step) => verdicts.failedIn(id).get(numbers.get(step) ?? -1),
      onVerdict(step, verdict, note) {
        const number = numbers.get(step);
        if (number !== undefined) verdicts.give(id, number, verdict, note);
      },
    };
  }

  /** The notes of the checks that stand failed, by the index of their steps. */
  failedChecks(entry: ListedScenario): Map<number, string> {
    const tracked = this.tracker.find(entry);
    const failed = [...(tracked ? this.store.verdicts.failedIn(tracked.id) : [])];
    return new Map(
      failed.flatMap(([number, note]) => {
        const step = tracked?.source.checks[number]?.step ?? null;
        return step === null ? [] : [[step, note] as const];
      }),
    );
  }

  checksOf(entry: ListedScenario): Result<'scenario.get'>['checks'] {
    const tracked = this.tracker.find(entry);
    if (!tracked) return [];
    const failed = this.store.verdicts.failedIn(tracked.id);
    return [...checkNumbers(tracked.source.checks)].map(([step, number]) => ({
      step,
      id: `${tracked.id}/${number}`,
      failureNote: failed.get(number),
    }));
  }

  /** Stores a run's progress, in the place of what was stored of that run before. */
  keep(running: RunReport, facts: RunFacts): void {
    const { scenario, marks, id, ...rest } = facts;
    const report = forStorage(running);
    const number = this.store.find(report.story ?? '')?.journal.id;
    const story: ResultSummary['story'] = number === undefined ? null : [report.story ?? '', number];
    facts.id = this.store.results.keep(
      scenario,
      { ...summarizeRun(report), ...rest, story },
      { report, marks },
      id,
    );
  }

  /** The present steps with the results of the latest run. A failed check is failed, even if that run did not reach it. */
  latest(entry: ListedScenario): RunReport {
    const plan = planOf(entry);
    const [summary] = this.runsOf(entry);
    const stored = summary && this.read(summary);
    const report = stored
      ? carriedOver(plan, this.marksOf(entry), stored, summary.edition !== planHash(plan))
      : initialReport(plan);
    const failed = this.failedChecks(entry);
    const steps = report.steps.map((step, index) => {
      const note = failed.get(index);
      return note === undefined ? step : { ...step, state: 'failed' as const, note };
    });
    return { ...report, steps, state: failed.size > 0 ? 'failed' : report.state };
  }

  /** An earlier run, with the steps that it had. */
  earlier(entry: ListedScenario, id: number): RunReport {
    const summary = this.runsOf(entry).find((run) => run.id === id);
    const report = summary && this.read(summary)?.report;
    if (!report) throw invalidCommand(`That run is no longer in the history.`);
    const { file, plan } = entry;
    const steps = report.steps.map((step) => (step.file === report.file ? { ...step, file } : step));
    return { ...report, file, row: plan?.row ?? null, steps, state: shownState(summary) };
  }

  /** Gives or changes a verdict on a manual check that the latest run reached, or that stands failed. */
  judge(entry: ListedScenario, index: number, verdict: Verdict, note: string): void {
    const tracked = this.tracker.find(entry);
    const [summary] = this.runsOf(entry);
    const stored = summary && this.read(summary);
    const step = stored?.report.steps[earlierPositions(this.marksOf(entry), stored.marks)[index] ?? -1];
    const wasReached = step?.manual === true && step.state !== 'pending' && !step.failure;
    const standsFailed = this.failedChecks(entry).has(index);
    if (!tracked || !(wasReached || standsFailed))
      throw invalidCommand(
        `Step ${index + 1} of ${quote(entry.file)} is not a manual check that its last run reached.`,
      );
    if (standsFailed && verdict === 'skipped') return;
    this.verdictsFor(tracked).onVerdict(index, verdict, note);
    if (!summary || !stored || !wasReached) return;

    const { report } = stored;
    step.state = verdict;
    step.note = note;
    const states = new Set(report.steps.map(({ state }) => state));
    if (report.state !== 'stopped' && states.has('failed')) report.state = 'failed';
    else if (report.state !== 'stopped') report.state = states.has('pending') ? 'stopped' : 'passed';
    this.store.results.keep(tracked.id, { ...summary, ...summarizeRun(report) }, stored, summary.id);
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
