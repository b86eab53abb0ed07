import { endOf } from '../common/text/words.js';
import { describeFailure } from '../reports/summary.js';
import { ScenarioRun } from '../scenario/runner/run.js';
import { isFinding, isSharedSteps } from '../scenario-format/read-scenario.js';
import { Workspace } from '../workspace/workspace.js';
import { test } from './fixtures.js';
import { withoutSecrets } from './known-secrets.js';
import type { HostControls } from './story-handle.js';

export interface ScenarioTest {
  title: string;
  /** Its path in the workspace. */
  file: string;
  /** Its tags as Playwright takes them, in `test(title, { tag }, …)`. */
  tag: string[];
  /** Runs it on a `host` or `desktop`, each step as a test step. It throws if one fails, or if the file has a mistake. */
  run(on: HostControls): Promise<void>;
}

/**
 * A workspace's scenarios, to be registered as tests. The caller does that, since Playwright files a
 * test under the source that calls `test`. Finding none is an error.
 */
export function loadScenarios(folder: string): ScenarioTest[] {
  const { root, catalog } = new Workspace(folder);
  const files = catalog.files.filter(
    ({ kind, path }) => kind === 'scenario' && !isSharedSteps(path) && !isFinding(catalog.relative(path)),
  );
  if (files.length === 0) throw new Error(`No *.scenario.yaml file was found in ${root}.`);

  const runs = files.flatMap((one) => (one.plans ?? [undefined]).map((plan) => ({ ...one, plan })));
  return runs.map(({ path, plan, diagnostics }) => {
    const file = catalog.relative(path);
    const run = async ({ client }: HostControls): Promise<void> => {
      if (!plan)
        throw new Error(
          diagnostics.map(({ line, column, message }) => `${path}:${line}:${column}: ${message}`).join('\n'),
        );
      const running = new ScenarioRun(plan, {
        call: client.call,
        story: endOf(plan.row === null ? file : `${file} ${plan.row}`, 200),
        attended: false,
      });
      for (const [index, { title, file: written, line, manual }] of running.report.steps.entries()) {
        const runStep = async (): Promise<void> => {
          await running.advance(index);
          if (running.report.state === 'failed') throw new Error(describeFailure(running.report));
        };
        await test.step(withoutSecrets(title), runStep, {
          location: { file: `${root}/${written}`, line, column: 1 },
        });
        if (manual) test.info().annotations.push({ type: 'skipped manual check', description: title });
      }
    };
    return {
      title: plan ? `${plan.name} (${file})` : file,
      file,
      tag: (plan?.tags ?? []).map((tag) => `@${tag}`),
      run,
    };
  });
}
