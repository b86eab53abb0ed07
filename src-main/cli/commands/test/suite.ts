import { mkdirSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { BEGINNING, Observer } from '../../../automation/observer.js';
import { forEachConcurrently } from '../../../common/collections.js';
import { slugOf } from '../../../common/text/names.js';
import { endOf } from '../../../common/text/words.js';
import type { Host } from '../../../host/host.js';
import { illustrate } from '../../../reports/illustrate.js';
import type { Coverage, ScenarioResult } from '../../../reports/summary.js';
import { ScenarioRun } from '../../../scenario/runner/run.js';
import type { Plan } from '../../../scenario-format/plan.js';
import { saveTrace } from '../export.js';

export interface PlannedRun {
  /** As the user would write it. */
  file: string;
  plan: Plan;
}

export interface SuiteOptions {
  workers: number;
  timeout?: number;
  /** Where the traces of failures go. */
  output: string;
  onResult(result: ScenarioResult, finished: number): void;
}

/** The plan with its files named from where the user is, and not from the workspace. */
function asShown(plan: Plan, file: string): Plan {
  const shown = (other: string): string =>
    other === plan.file ? file : join(dirname(file), posix.relative(posix.dirname(plan.file), other));
  return { ...plan, file, steps: plan.steps.map((planned) => ({ ...planned, file: shown(planned.file) })) };
}

/** Runs scenarios side by side on one host, each in a story of its own. Results are in the order given. */
export async function runSuite(
  host: Host,
  planned: PlannedRun[],
  options: SuiteOptions,
): Promise<{ results: ScenarioResult[]; coverage: Coverage }> {
  const { call, workspace, framework } = host.services;
  const results: ScenarioResult[] = [];
  const exercised = new Set<string>();
  let finished = 0;

  await forEachConcurrently(planned, options.workers, async ({ file, plan }, index) => {
    const stem = slugOf(file.replace(/\.scenario\.ya?ml$/i, ''));
    const story = framework.freeName(`${endOf(stem, 100)}-${index + 1}`);
    const run = new ScenarioRun(asShown(plan, file), {
      call,
      story,
      attended: false,
      timeoutMs: options.timeout,
    });
    await run.advance();
    const result = await illustrate(call, run.report);
    for (const event of await new Observer(call, story).eventsSince(BEGINNING)) {
      if (event.kind === 'intent' && event.runner !== 'stub')
        exercised.add(`${event.url} ${event.intent.action}`);
    }
    if (result.state === 'failed') {
      mkdirSync(options.output, { recursive: true });
      result.trace = join(options.output, `${story}.trace.jsonl`);
      await saveTrace(call, story, result.trace);
    }
    await call('story.delete', { story });
    results[index] = result;
    options.onResult(result, ++finished);
  });

  const { index } = workspace;
  const declared = index.modules.flatMap(({ url, intentFilters }) =>
    [...new Set(intentFilters.map(({ action }) => action))].map((action) => ({
      url,
      module: index.nameOf(url),
      action,
    })),
  );
  const unexercised = declared.filter(({ url, action }) => !exercised.has(`${url} ${action}`));
  return {
    results,
    coverage: { declared: declared.length, exercised: declared.length - unexercised.length, unexercised },
  };
}
