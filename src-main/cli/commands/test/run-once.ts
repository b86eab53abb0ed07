import { dirname, join, posix } from 'node:path';
import { slugOf } from '../../../common/text/names.js';
import { endOf } from '../../../common/text/words.js';
import { Suite, type SuiteEntry, type SuiteReporter } from '../../../host/scenarios/suite.js';
import type { Services } from '../../../host/services.js';
import { ScenarioRun } from '../../../scenario/runner/run.js';
import type { Plan } from '../../../scenario-format/plan.js';
import { EXIT, warn } from '../../output/terminal.js';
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

/** Runs the chosen scenarios, and reports on them. */
export async function runOnce(services: Services, targets: NamedPath[], options: TestOptions): Promise<void> {
  const { call, workspace, framework, modes } = services;
  removeReports(options);
  let planned = planRuns(workspace, targets, options);
  if (planned.length === 0)
    warn(`Shard ${options.shard?.join('/')} has no scenario: there are fewer scenarios than shards.`);
  const updated = options.update ? await updateSuite(services, planned, options) : undefined;
  if (updated?.length) planned = planRuns(workspace, targets, options, true);

  const entries = planned.map((one, index): SuiteEntry => {
    const key = `${endOf(slugOf(one.file.replace(/\.scenario\.ya?ml$/i, '')), 100)}-${index + 1}`;
    const start = (): ScenarioRun =>
      new ScenarioRun(asShown(one), {
        call,
        story: framework.freeName(key),
        attended: false,
        timeoutMs: options.timeout,
      });
    return { key, file: one.file, start };
  });
  const coverage = new CoverageReporter(call);
  const gathered = new ResultReporter(call, options.output, (result, finished) => {
    if (!options.json) printProgress(result, finished, entries.length);
  });
  const cleaner: SuiteReporter = {
    onRunEnd: async ({ story }) => void (await call('story.delete', { story })),
  };
  await new Suite(modes, [coverage, gathered, cleaner], options.workers).add(entries);

  const results = entries.flatMap((entry) => gathered.results.get(entry) ?? []);
  reportSuite(results, coverage.coverageOf(workspace.index), options, updated);
  process.exitCode = results.some(({ state }) => state !== 'passed') ? EXIT.failure : EXIT.ok;
}
