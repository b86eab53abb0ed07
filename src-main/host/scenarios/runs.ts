import { skippedChecks } from '../../common/text/run-outcome.js';
import { quote, truncate } from '../../common/text/words.js';
import type { Framework } from '../../framework/framework.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Call, Params, Result } from '../../protocol/methods/index.js';
import type { RunReport } from '../../protocol/schemas/scenarios.js';
import { invalidReport } from '../../scenario/runner/initial-report.js';
import { noteOutcome, ScenarioRun } from '../../scenario/runner/run.js';
import type { Plan } from '../../scenario-format/plan.js';
import { isFinding, whyNotAcceptable } from '../../scenario-format/read-scenario.js';
import { endOfOverlap } from '../../scenario-format/steps.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Notifier } from '../calls/notifier.js';
import type { ModuleModes } from '../runners/module-modes.js';
import { carriedOver, planHash, sourcesHash } from './fingerprints.js';
import { historyOf, shownState, trendOf } from './history.js';
import type { RunFacts, ScenarioResults } from './results.js';
import {
  listedScenariosOf,
  entryOf,
  planOf,
  sharedFiles,
  type ListedScenario,
  type ScenarioRef,
} from './scenario-list.js';
import { Suite } from './suite.js';

/** A run that has not ended. */
export interface LiveRun {
  run: ScenarioRun;
  facts: RunFacts;
  /** In a run for "Record more", the step after which a person takes over. Such a run stores no result. */
  recordingAfter: number | null;
}

interface Start {
  attended: boolean;
  code: string;
  recordingAfter?: number;
}

/** The runs that consoles drive. Each leaves its result, and its story until the next run of that scenario. */
export class ScenarioRuns {
  readonly suite: Suite;
  /** By the id that the tracker gives a scenario. */
  private readonly live = new Map<string, LiveRun>();
  private readonly starting = new Set<string>();
  private closed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly framework: Framework,
    private readonly results: ScenarioResults,
    private readonly notifier: Notifier,
    private readonly call: Call,
    modes: ModuleModes,
  ) {
    this.suite = new Suite({ framework, modes }, [
      { onQueueChange: ({ file }) => notifier.touch('scenarios', file) },
    ]);
  }

  entry(choice: ScenarioRef): ListedScenario {
    return entryOf(this.workspace.catalog, choice);
  }

  list(): Result<'scenario.list'> {
    const scenarios = listedScenariosOf(this.workspace.catalog).map((entry) => {
      const { key, file, plan } = entry;
      const { row, name, tags } = plan ?? invalidReport(file);
      const runs = this.results.runsOf(entry);
      const run = this.liveRun(entry)?.run;
      const edition = plan ? planHash(plan) : '';
      const latest = runs[0];
      const stored = latest ? shownState(latest) : 'idle';
      const report =
        run?.report ?? (this.results.failedChecks(entry).size > 0 ? this.report(entry) : undefined);
      return {
        file,
        row,
        name,
        tags,
        state: report?.state ?? (plan ? stored : 'invalid'),
        skipped: report ? skippedChecks(report) : (latest?.skipped ?? 0),
        outOfDate:
          plan !== undefined && edition !== (run ? planHash(run.plan) : (latest?.edition ?? edition)),
        queued: this.suite.isWaiting(key),
        finding: isFinding(file),
        ...trendOf(runs, edition),
      };
    });
    return { scenarios, suite: this.suite.progress };
  }

  report(entry: ListedScenario): RunReport {
    const { file, plan } = entry;
    const live = this.liveRun(entry);
    if (!plan) return live?.run.report ?? invalidReport(file);
    if (!live) return this.results.latest(entry);
    const { marks, edition } = live.facts;
    return carriedOver(
      plan,
      this.results.marksOf(entry),
      { report: live.run.report, marks },
      edition !== planHash(plan),
    );
  }

  describe({ run: earlier, ...choice }: Params<'scenario.get'>): Result<'scenario.get'> {
    const entry = this.entry(choice);
    const runs = this.results.runsOf(entry);
    const edition = entry.plan ? planHash(entry.plan) : '';
    return {
      ...(earlier === undefined ? this.report(entry) : this.results.earlier(entry, earlier)),
      edition,
      shared: sharedFiles(this.workspace.catalog, entry),
      canAccept: entry.plan !== undefined && !whyNotAcceptable(entry.plan),
      checks: earlier === undefined ? this.results.checksOf(entry) : [],
      recordingAfter: this.liveRun(entry)?.recordingAfter ?? null,
      history: historyOf(runs),
      ...trendOf(runs, edition),
    };
  }

  /** Opens a story of a scenario's own, in a fresh profile. */
  openStory({ name }: Plan, purpose: 'run' | 'recording' | 'trial'): string {
    const title = `${truncate(name.replace(/\p{Cc}/gu, ' '), 200)} (${purpose})`;
    const { id } = this.framework.open(this.framework.freeName(title), 'fresh');
    this.results.adopt(id);
    return id;
  }

  /** Whether the modules' code has changed since the scenario's latest run began. */
  haveModulesChanged(entry: ListedScenario): boolean {
    return this.results.runsOf(entry)[0]?.code !== sourcesHash(this.workspace);
  }

  owns(story: string): boolean {
    return this.results.owns(story);
  }

  /** Call it before a new scenario is written, so that it gets none of the history of a deleted one. */
  noteNewFile(file: string): void {
    this.results.tracker.noteNewFile(file);
  }

  liveRun(entry: ListedScenario): LiveRun | undefined {
    return this.live.get(this.results.tracker.find(entry)?.id ?? '');
  }

  /** While a person records more, their pages tap as in any story. */
  isRunningIn(story: string): boolean {
    return [...this.live.values()].some(
      ({ run: { report }, recordingAfter }) =>
        report.story === story && (recordingAfter === null || report.state !== 'paused'),
    );
  }

  /** Goes on with a paused run, or else begins a new one. It does not wait for the steps. */
  async run({
    through: asked,
    restart = false,
    record = false,
    ...choice
  }: Params<'scenario.run'>): Promise<void> {
    const entry = this.entry(choice);
    const plan = planOf(entry);
    const steps = plan.steps.map(({ step }) => step);
    const through = asked === undefined || record ? asked : endOfOverlap(steps, asked);
    const { run: previous, recordingAfter } = this.liveRun(entry) ?? {};
    const continuesRun =
      previous &&
      planHash(previous.plan) === planHash(plan) &&
      !restart &&
      !record &&
      recordingAfter === null;
    if (this.starting.has(entry.key) || (continuesRun && previous.report.state !== 'paused'))
      throw invalidCommand(`${quote(entry.file)} is running already.`);
    if (continuesRun && (through === undefined || previous.report.steps[through]?.state === 'pending'))
      return void previous.advance(through);

    // New steps go into the scenario's own file, so recording starts after the last step of an included file.
    const top = plan.steps[through ?? plan.steps.length - 1]?.top ?? -1;
    const last = record ? plan.steps.filter((planned) => planned.top <= top).length - 1 : undefined;
    const run = await this.start(entry, {
      attended: !record,
      code: sourcesHash(this.workspace),
      recordingAfter: last,
    });
    void run?.advance(last ?? through);
  }

  /** A wrong choice is thrown at once. The promise settles when the suite has run. */
  runAll(choices: ScenarioRef[] | undefined): Promise<void> {
    const entries =
      choices?.map((choice) => this.entry(choice)) ??
      listedScenariosOf(this.workspace.catalog).filter(({ file }) => !isFinding(file));
    const code = sourcesHash(this.workspace);
    const startIfFree = async (key: string): Promise<ScenarioRun | undefined> => {
      // The scenario may have been edited while it waited, or a person may be recording it.
      const entry = listedScenariosOf(this.workspace.catalog).find((now) => now.key === key);
      if (!entry?.plan) return undefined;
      const isBusy = this.starting.has(key) || typeof this.liveRun(entry)?.recordingAfter === 'number';
      return isBusy ? undefined : this.start(entry, { attended: false, code });
    };
    const runnable = entries.filter(({ plan }) => plan);
    return this.suite.add(runnable.map(({ key, file }) => ({ key, file, start: () => startIfFree(key) })));
  }

  async answer({ verdict, note: given, step, ...choice }: Params<'scenario.answer'>): Promise<void> {
    const entry = this.entry(choice);
    const run = this.liveRun(entry)?.run;
    const waiting = run ? this.report(entry).steps.findIndex(({ state }) => state === 'waiting') : -1;
    const standing = verdict === 'failed' ? this.results.failedChecks(entry).get(step ?? waiting) : undefined;
    const note = given ?? standing ?? '';
    if (run || step === undefined) {
      const isThere = step === undefined || step === waiting;
      if (isThere && run?.answer(verdict, note)) return;
      throw invalidCommand(
        `${quote(entry.file)} is not at a manual check${step === undefined ? '' : ` in step ${step + 1}`}.`,
      );
    }
    this.results.judge(entry, step, verdict, note);
    this.notifier.touch('scenarios', entry.file);
    await noteOutcome(this.call, this.report(entry));
  }

  async stop(entry: ListedScenario): Promise<void> {
    const run = this.liveRun(entry)?.run;
    if (!run && this.results.runsOf(entry).length === 0)
      throw invalidCommand(`${quote(entry.file)} has not been run.`);
    await run?.abandon();
  }

  /** Ends a finding's runs, before its file is moved or deleted. */
  async endFinding(file: string, { keepsStories }: { keepsStories: boolean }): Promise<void> {
    const rows = listedScenariosOf(this.workspace.catalog).filter(
      (entry) => entry.file === file && isFinding(file),
    );
    for (const entry of rows) await this.removeEarlierRuns(entry, keepsStories);
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([this.suite.stop(), ...[...this.live.values()].map(({ run }) => run.abandon())]);
  }

  private async start(
    entry: ListedScenario,
    { attended, code, recordingAfter }: Start,
  ): Promise<ScenarioRun | undefined> {
    const { key } = entry;
    const plan = planOf(entry);
    const isRecording = recordingAfter !== undefined;
    const tracked = this.results.tracker.track(entry);
    if (!tracked) return undefined;
    const { id, source } = tracked;
    const facts: RunFacts = {
      scenario: id,
      marks: this.results.marksOf(entry),
      edition: planHash(plan),
      code,
    };
    const checks = this.results.verdictsFor(tracked);
    this.starting.add(key);
    await this.removeEarlierRuns(entry, isRecording).finally(() => this.starting.delete(key));
    if (this.closed) return undefined;
    const story = this.openStory(plan, isRecording ? 'recording' : 'run');
    const run = new ScenarioRun(plan, {
      call: this.call,
      story,
      attended,
      keepOpen: isRecording,
      ...checks,
    });
    let verdicts = 0;
    run.changed.subscribe(() => {
      this.notifier.touch('scenarios', source.file);
      if (this.live.get(id)?.run !== run) return;
      facts.wasPaused ||= run.report.state === 'paused';
      // The run is stored at each verdict, so that a pass and its note outlast a host that is killed.
      const judged = run.report.steps.filter(
        ({ manual, state }) => manual && (state === 'passed' || state === 'failed'),
      ).length;
      const hasResult = !isRecording || run.report.state === 'failed';
      if (hasResult && (run.finished || judged > verdicts)) {
        this.results.keep(run.report, facts);
        verdicts = judged;
      }
      if (!run.finished) return;
      this.live.delete(id);
      if (!hasResult && !this.closed) void this.framework.delete(story).catch(() => undefined);
    });
    this.live.set(id, { run, facts, recordingAfter: recordingAfter ?? null });
    return run;
  }

  /** Ends a scenario's live run. Unless `keepsStories`, it also deletes the stories of its earlier runs. */
  private async removeEarlierRuns(entry: ListedScenario, keepsStories: boolean): Promise<void> {
    await this.liveRun(entry)?.run.abandon();
    for (const summary of keepsStories ? [] : this.results.runsOf(entry)) {
      const story = this.results.storyOf(summary);
      if (story !== null) await this.framework.delete(story);
    }
  }
}
