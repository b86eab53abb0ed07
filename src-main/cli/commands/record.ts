import type { Command } from 'commander';
import { EXIT, plain, print, printJson, warn } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';
import { changesIn, printChanges } from './test/update.js';

export function addRecordCommand(program: Command): void {
  workspaceCommand(program, 'record', 'Save a story of the running host as a scenario.')
    .argument('<story>')
    .option('--name <name>', "the scenario's name (default: the story's)")
    .option('--replay', 'replay it at once, and turn what differs into wildcards')
    .action((story: string, options: CommonOptions & { name?: string; replay?: boolean }) =>
      withClient(options, async ({ call }) => {
        const recorded = await call('scenario.record', { story, name: options.name ?? story });
        const replay = options.replay
          ? await call('scenario.update', { file: recorded.file, accept: 'wildcards' })
          : undefined;
        const updated = replay?.rewrites.map(changesIn);
        if (replay?.failure) process.exitCode = EXIT.failure;
        if (options.json) return printJson({ ...recorded, updated, failure: replay?.failure });
        print(`Saved ${plain(recorded.file)}`);
        updated?.forEach(printChanges);
        if (replay && !replay.failure) print('It replays.');
        else [...recorded.notes, ...(replay ? [`It does not replay. ${replay.failure}`] : [])].forEach(warn);
      }),
    );
}
