import { quote, truncate } from '../common/words.js';
import type { Framework } from '../framework/framework.js';
import { StoryscopeError } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import type { RunReport } from '../protocol/scenarios.js';
import { defaultNameOf } from '../scenario/reading/read-scenario.js';
import { idleReport, ScenarioRun } from '../scenario/running/run.js';
import type { CatalogFile } from '../workspace/catalog.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Notifier } from './notifier.js';

/** The walkthroughs that consoles drive: for each scenario file, its latest run. */
export class ScenarioRuns {
  private readonly runs = new Map<string, ScenarioRun>();
  private readonly starting = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly framework: Framework,
    private readonly notifier: Notifier,
    private readonly call: Call,
  ) {}

  reports(): RunReport[] {
    return this.workspace.catalog.files
      .filter(({ kind }) => kind === 'scenario')
      .map((file) => this.reportOf(file));
  }

  report(file: string): RunReport {
    return this.reportOf(this.fileOf(file));
  }

  /** The run of a scenario that has been run. */
  get(file: string): ScenarioRun {
    const run = this.runs.get(file);
    if (run) return run;
    throw new StoryscopeError('INVALID_COMMAND', `${quote(file)} has not been run.`);
  }

  isRunningIn(story: string): boolean {
    return [...this.runs.values()].some(({ report, finished }) => report.story === story && !finished);
  }

  /** Goes on with a paused run, or else begins a new one. It does not wait for the steps. */
  async run(file: string, through: number | undefined, restart: boolean): Promise<void> {
    const { scenario, diagnostics } = this.fileOf(file);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (!scenario)
      throw new StoryscopeError(
        'INVALID_COMMAND',
        `${file}:${error?.line}:${error?.column}: ${error?.message}`,
      );

    const previous = this.runs.get(file);
    const unchanged = previous?.scenario === scenario && !previous.finished && !restart;
    if (this.starting.has(file) || (unchanged && previous.report.state !== 'paused'))
      throw new StoryscopeError('INVALID_COMMAND', `${quote(file)} is running already.`);
    if (unchanged && (through === undefined || previous.report.steps[through]?.state === 'pending'))
      return void previous.advance(through);

    const name = `${truncate(scenario.name.replace(/\p{Cc}/gu, ' '), 200)} (run)`;
    this.starting.add(file);
    await this.clearAway(previous, name).finally(() => this.starting.delete(file));
    const run = new ScenarioRun(file, scenario, {
      call: this.call,
      story: this.framework.freeName(name),
      attended: true,
    });
    run.changed.subscribe(() => this.notifier.touch('scenarios', file));
    this.runs.set(file, run);
    void run.advance(through);
  }

  async close(): Promise<void> {
    await Promise.all([...this.runs.values()].map((run) => run.abandon()));
  }

  /** A run's story is kept to be looked at until the next run takes its place, even if the host has closed between. */
  private async clearAway(previous: ScenarioRun | undefined, name: string): Promise<void> {
    await previous?.abandon();
    const isTaken = [...this.runs.values()].some((run) => run !== previous && run.report.story === name);
    for (const story of new Set([previous?.report.story, isTaken ? undefined : name]))
      if (story && this.framework.find(story)?.readOnly === false) await this.framework.delete(story);
  }

  private reportOf({ path, scenario }: CatalogFile): RunReport {
    const file = this.workspace.catalog.relative(path);
    const run = this.runs.get(file);
    if (run && (run.scenario === scenario || !run.finished)) return run.report;
    return scenario
      ? idleReport(file, scenario)
      : {
          file,
          name: defaultNameOf(file),
          description: '',
          story: null,
          state: 'invalid',
          steps: [],
          durationMs: 0,
        };
  }

  private fileOf(file: string): CatalogFile {
    const { catalog } = this.workspace;
    const found = catalog.files.find(
      ({ kind, path }) => kind === 'scenario' && catalog.relative(path) === file,
    );
    if (found) return found;
    throw new StoryscopeError('FILE_ERROR', `The workspace has no scenario ${quote(file)}.`);
  }
}
