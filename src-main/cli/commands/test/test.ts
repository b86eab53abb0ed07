import { dirname, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { deferred } from '../../../common/deferred.js';
import { DEFAULT_WORKERS } from '../../../host/scenarios/suite.js';
import type { Services } from '../../../host/services.js';
import { messageOf } from '../../../protocol/errors.js';
import { RESULTS_FOLDER } from '../../../scenario-format/read-scenario.js';
import { isWithin, toSlashes } from '../../../workspace/fs/paths.js';
import { enclosingWorkspace } from '../../../workspace/root.js';
import { EXIT, print, UsageError, warn } from '../../output/terminal.js';
import { rootOf } from '../../support/find-host.js';
import { catchInterruption, unlessAborted } from '../../support/interruption.js';
import { locate, type NamedPath } from '../../support/named-files.js';
import { jsonOption, wholeNumber } from '../../support/options.js';
import { withTemporaryHost } from '../../support/temporary-host.js';
import { runOnce, type TestOptions } from './run-once.js';

async function runOnEveryChange(
  services: Services,
  targets: NamedPath[],
  options: TestOptions,
  interruption: AbortSignal,
): Promise<void> {
  const ours = [options.output, options.junit, options.html].flatMap((path) =>
    path === undefined ? [] : toSlashes(resolve(path)),
  );
  let changed = deferred();
  services.workspace.touched.subscribe(
    (paths) =>
      paths.some((path) => !ours.some((own) => isWithin(own, path) || isWithin(path, own))) &&
      changed.resolve(),
  );
  while (!interruption.aborted) {
    changed = deferred();
    await runOnce(services, targets, options, interruption).catch((error: unknown) => warn(messageOf(error)));
    if (!options.json && !interruption.aborted) print('\nWatching for changes. Press Ctrl+C to stop.\n');
    await unlessAborted(interruption, changed.promise);
  }
  process.exitCode = EXIT.ok;
}

async function test(paths: string[], options: TestOptions): Promise<void> {
  const targets = (paths.length > 0 ? paths : [options.workspace ?? '.']).map(locate);
  const [{ path: first, isFolder }] = targets as [NamedPath];
  const here = rootOf({ workspace: '.' });
  // Findings are kept at the top of their workspace.
  const [folder = first] = `${isFolder ? first : dirname(first)}/`
    .split(`/${RESULTS_FOLDER}/`)
    .map((part) => part.replace(/(?<=.)\/$/, ''));
  const root = rootOf({
    workspace: options.workspace ?? enclosingWorkspace(folder) ?? (isWithin(here, first) ? here : folder),
  });
  const outside = targets.find(({ path }) => !isWithin(root, path));
  if (outside) throw new UsageError(`${outside.given} is outside the workspace ${root}.`);

  const interruption = catchInterruption();
  const run = options.watch ? runOnEveryChange : runOnce;
  await withTemporaryHost(root, ({ services }) => run(services, targets, options, interruption));
}

function pattern(text: string): RegExp {
  try {
    return new RegExp(text, 'i');
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
}

function tags(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((tag) => tag.trim().replace(/^@/, ''))];
}

function shard(text: string): [number, number] {
  const [part = 0, parts = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (part >= 1 && part <= parts) return [part, parts];
  throw new InvalidArgumentError('Expected i/n, such as 2/4, with i from 1 to n.');
}

export function addTestCommand(program: Command): void {
  program
    .command('test')
    .description('Run scenarios with no window. It works while a console has the workspace open.')
    .argument('[paths...]', 'scenario files or folders (default: the current folder)')
    .option(
      '-w, --workspace <dir>',
      'the folder of modules (default: the nearest with a storyscope.json, else the current one)',
    )
    .option(
      '-g, --grep <pattern>',
      'only scenarios whose name or file matches this regular expression',
      pattern,
    )
    .option('--tag <tag>', 'only scenarios that have this tag, or any of several', tags)
    .option('--skip-tag <tag>', 'leave out scenarios that have this tag', tags)
    .addOption(
      new Option(
        '-u, --update',
        'rewrite expected values and views to what the modules now give, then run',
      ).conflicts('watch'),
    )
    .option('--watch', 'run again whenever a file of the workspace changes')
    .option(
      '--workers <n>',
      'how many to run at once (default: the number of cores, up to 4)',
      wholeNumber(1, 64),
    )
    .option('--shard <i/n>', 'run the i-th of n equal parts', shard)
    .option('--repeat <n>', 'run each this many times', wholeNumber(1, 10_000), 1)
    .option(
      '--timeout <ms>',
      'for each step of a scenario that sets none (default: 10000)',
      wholeNumber(1, 3_600_000),
    )
    .option('--junit <file>', 'write a JUnit report')
    .option('--html <file>', 'write a self-contained HTML report')
    .option('--output <dir>', 'where the traces of failures go', RESULTS_FOLDER)
    .addOption(jsonOption())
    .action((paths: string[], options: Omit<TestOptions, 'workers'> & { workers?: number }) =>
      test(paths, { workers: DEFAULT_WORKERS, ...options }),
    );
}
