import { endOf } from '../common/words.js';
import { describeFailure } from '../scenario/reports/summary.js';
import { ScenarioRun } from '../scenario/running/run.js';
import { Workspace } from '../workspace/workspace.js';
import { test } from './fixtures.js';
import type { HostControls } from './story-handle.js';

export interface ScenarioTest {
  title: string;
  /** Its path in the workspace. */
  file: string;
  /** Runs it on a `host` or `desktop`, each step as a test step. It throws if one fails, or if the file has a mistake. */
  run(on: HostControls): Promise<void>;
}

/**
 * A workspace's scenarios, to be registered as tests. The caller does that, since Playwright files a
 * test under the source that calls `test`. Finding none is an error.
 */
export function loadScenarios(folder: string): ScenarioTest[] {
  const { root, catalog } = new Workspace(folder);
  const files = catalog.files.filter(({ kind }) => kind === 'scenario');
  if (files.length === 0) throw new Error(`No *.scenario.yaml file was found in ${root}.`);

  return files.map(({ path, scenario, diagnostics }) => {
    const file = catalog.relative(path);
    const run = async ({ client }: HostControls): Promise<void> => {
      if (!scenario)
        throw new Error(
          diagnostics.map(({ line, column, message }) => `${path}:${line}:${column}: ${message}`).join('\n'),
        );
      const running = new ScenarioRun(file, scenario, {
        call: client.call,
        story: endOf(file, 200),
        attended: false,
      });
      for (const [index, { title, line, manual }] of running.report.steps.entries()) {
        const runStep = async (): Promise<void> => {
          await running.advance(index);
          if (running.report.state === 'failed') throw new Error(describeFailure(running.report));
        };
        await test.step(title, runStep, { location: { file: path, line, column: 1 } });
        if (manual) test.info().annotations.push({ type: 'skipped manual check', description: title });
      }
    };
    return { title: scenario ? `${scenario.name} (${file})` : file, file, run };
  });
}
