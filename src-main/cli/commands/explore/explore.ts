import { join } from 'node:path';
import type { Command } from 'commander';
import { plural } from '../../../common/text/words.js';
import { DEFAULT_BUDGET } from '../../../host/explorer/explorations.js';
import type { Host } from '../../../host/host.js';
import { MAX_SEED } from '../../../protocol/methods/exploring.js';
import { requireUsableSettings, requireUsableTypes } from '../../output/diagnostics.js';
import { checkingUsage, EXIT, printJson, warn } from '../../output/terminal.js';
import { rootOf } from '../../support/find-host.js';
import { catchInterruption, unlessAborted } from '../../support/interruption.js';
import { wholeNumber, workspaceCommand, type CommonOptions } from '../../support/options.js';
import { withTemporaryHost } from '../../support/temporary-host.js';
import { warnOfGaps } from '../test/plan.js';
import { followProgress, printExploration } from './output.js';

interface ExploreOptions extends CommonOptions {
  seed?: number;
  steps: number;
  time: number;
  timeout: number;
  workers?: number;
}

async function explore(
  { services }: Host,
  modules: string[],
  options: ExploreOptions,
  interruption: AbortSignal,
): Promise<void> {
  const { workspace, explorations } = services;
  const { seed, steps, time, timeout, workers, json } = options;
  requireUsableSettings(workspace.catalog);
  requireUsableTypes(workspace.catalog);
  warnOfGaps(workspace.catalog);
  const start = (): ReturnType<typeof explorations.start> =>
    explorations.start({ modules, seed, steps, workers, timeMs: time * 1000, timeoutMs: timeout });
  const running = modules.length > 0 ? checkingUsage(start) : start();
  const { total = 0, seed: used } = explorations.latest ?? {};
  warn(`Exploring ${plural(total, 'module')} with seed ${used}. This runs their real code on made-up input.`);
  if (!json) followProgress(explorations);

  await unlessAborted(interruption, running);
  await explorations.stop();
  const report = await running;
  const findings = report.findings.map((finding) => ({
    ...finding,
    scenario: join(workspace.root, finding.scenario),
  }));
  if (json)
    printJson({ version: 1, seed: report.seed, state: report.state, findings, coverage: report.coverage });
  else printExploration({ ...report, findings });
  const hasExplored = report.state === 'finished' && report.coverage.some(({ skipped }) => skipped === null);
  process.exitCode = hasExplored && findings.length === 0 ? EXIT.ok : EXIT.failure;
}

export function addExploreCommand(program: Command): void {
  const { steps, timeMs, timeoutMs } = DEFAULT_BUDGET;
  workspaceCommand(
    program,
    'explore',
    "Look for crashes, throws, hangs, broken contracts and races. It runs the modules' real code on made-up input.",
  )
    .argument('[modules...]', 'by URL or short name (default: all)')
    .option(
      '--seed <n>',
      'the same seed gives the same sequences (default: a random one)',
      wholeNumber(0, MAX_SEED),
    )
    .option('--steps <n>', 'how many steps to try on each module', wholeNumber(1, 1_000_000), steps)
    .option('--time <s>', 'how long to search each module', wholeNumber(1, 86_400), timeMs / 1000)
    .option('--timeout <ms>', 'how long a handler may take', wholeNumber(1, 3_600_000), timeoutMs)
    .option(
      '--workers <n>',
      'how many modules at once (default: twice the cores, up to 8)',
      wholeNumber(1, 16),
    )
    .action((modules: string[], options: ExploreOptions) => {
      const root = rootOf(options);
      const interruption = catchInterruption();
      return withTemporaryHost(root, (host) => explore(host, modules, options, interruption));
    });
}
