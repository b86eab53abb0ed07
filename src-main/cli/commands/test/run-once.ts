import { dirname, join, posix } from 'node:path';
import { slugOf } from '../../../common/text/names.js';
import { endOf } from '../../../common/text/words.js';
import { Suite, type SuiteEntry, type SuiteReporter } from '../../../host/scenarios/suite.js';
import type { Services } from '../../../host/services.js';
import { messageOf } from '../../../protocol/errors.js';
import { initialReport } from '../../../scenario/runner/initial-report.js';
import { ScenarioRun } from '../../../scenario/runner/run.js';
import type { Plan } from '../../../scenario-format/plan.js';
import { EXIT, warn } from '../../output/terminal.js';
import { unlessAborted } from '../../support/interruption.js';
import type { NamedPath } from '../../support/named-files.js';
import { printProgress, removeReports, reportSuite, type ReportOptions } from './output.js';
import { planRuns, type PlannedRun, type TestFilter } from './plan.js';
import { CoverageReporter, ResultReporter } from './reporters.js';
import { updateSuite } from './update.js';

export interface TestOptions extends TestFilter, ReportOptions {
  workspace?: string;
  watch?: boolean;
  update?: boolean;
  workers: number;
  timeout?: number;
  output: string;
}

/** The plan with its files named from where the user is, and not from the workspace. */
function asShown({ plan, file }: PlannedRun): Plan {
  const shown = (other: string): string =>
    other === plan.file ? file : join(dirname(file), posix.relative(posix.dirname(plan.file), other));
  return { ...plan, file, steps: plan.steps.map((planned) => ({ ...planned, file: shown(planned.file) })) };
}

/** Runs the chosen scenarios, and reports on them. If it is interrupted or fails, it reports on those that have ended. */
export async function runOnce(
  services: Services,
  targets: NamedPath[],
  options: TestOptions,
  interruption: AbortSignal,
): Promise<void> {
  const { call, workspace, framework } = services;
  removeReports(options);
  let planned = planRuns(workspace, targets, options);
  if (planned.length === 0)
    warn(`Shard ${options.shard?.join('/')} has no scenario: there are fewer scenarios than shards.`);
  const updated = options.update ? await updateSuite(services, planned, options, interruption) : undefined;
  if (updated?.length) planned = planRuns(workspace, targets, options, true);

  const entries = planned.map((one, index): SuiteEntry => {
    const key = `${endOf(slugOf(one.file.replace(/\.scenario\.ya?ml$/i, '')), 100)}-${index + 1}`;
    const start = (): ScenarioRun =>
      new ScenarioRun(asShown(one), {
        call,
        story: framework.open(framework.freeName(key), 'fresh').id,
        attended: false,
        timeoutMs: options.timeout,
      });
    return { key, file: one.file, start };
  });
  const coverage = new CoverageReporter(call);
  const gathered = new ResultReporter(call, options.output, (result, finished) => {
    if (!options.json && !interruption.aborted) printProgress(result, finished, entries.length);
  });
  const cleaner: SuiteReporter = {
    onRunEnd: async ({ story }) => void (await call('story.delete', { story })),
  };
  const suite = new Suite(services, [coverage, gathered, cleaner], options.workers);
  const reportProblem = (error: unknown): void =>
    warn(`The suite cannot go on. ${workspace.secrets.maskMessage(messageOf(error))}`);
  if (!interruption.aborted) await unlessAborted(interruption, suite.add(entries)).catch(reportProblem);
  // Closing the host ends the modules, so there is no need to wait here.
  suite.stop().catch(() => undefined);

  const ended = entries.map((entry) => gathered.results.get(entry));
  const results = planned.map((one, index) => ({
    ...(ended[index] ?? workspace.secrets.mask(initialReport(asShown(one)))),
    classname: workspace.secrets.mask(one.plan.file),
  }));
  const isWritten = reportSuite(results, coverage.coverageOf(workspace.index), options, updated);
  process.exitCode = isWritten && results.every(({ state }) => state === 'passed') ? EXIT.ok : EXIT.failure;
}
