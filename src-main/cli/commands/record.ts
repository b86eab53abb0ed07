import type { Command } from 'commander';
import { EXIT, paint, plain, print, printJson, warn } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';
import { changesIn, printChanges } from './test/update.js';

const NOT_REPLAYED =
  'It has not been replayed. If a value, such as a random number, differs in each run, record with --replay to get a wildcard for it.';

export function addRecordCommand(program: Command): void {
  workspaceCommand(program, 'record', 'Save a story of the running host as a scenario.')
    .argument('<story>')
    .option('--name <name>', "the scenario's name (default: the story's)")
    .option('--replay', 'replay it at once, and turn what differs into wildcards')
    .option('--keep-passwords', 'put the passwords that were typed in its pages in .env')
    .action(
      (
        story: string,
        options: CommonOptions & { name?: string; replay?: boolean; keepPasswords?: boolean },
      ) =>
        withClient(options, async ({ call }) => {
          const kept = options.keepPasswords ? (await call('scenario.passwords', { story })).passwords : [];
          const passwords = Object.fromEntries(kept.map(({ name }) => [name, { keep: 'env-file' } as const]));
          const recorded = await call('scenario.record', { story, name: options.name ?? story, passwords });
          const replay = options.replay
            ? await call('scenario.update', { file: recorded.file, accept: 'wildcards' })
            : undefined;
          const updated = replay?.rewrites.map(changesIn);
          if (replay?.failure) process.exitCode = EXIT.failure;
          if (options.json) return printJson({ ...recorded, updated, failure: replay?.failure });
          print(`Saved ${plain(recorded.file)}`);
          recorded.notes.forEach(warn);
          updated?.forEach(printChanges);
          if (!replay) print(paint('dim', NOT_REPLAYED));
          else if (replay.failure) warn(`It does not replay. ${replay.failure}`);
          else print('It replays.');
        }),
    );
}
