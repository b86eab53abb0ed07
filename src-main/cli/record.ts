import type { Command } from 'commander';
import type { CommonOptions } from './options.js';
import { remoteCommand, withClient } from './remote.js';
import { plain, print, printJson, warn } from './terminal.js';

export function addRecordCommand(program: Command): void {
  remoteCommand(program, 'record', 'Save a story of the running host as a scenario.')
    .argument('<story>')
    .option('--name <name>', "the scenario's name (default: the story's)")
    .action((story: string, options: CommonOptions & { name?: string }) =>
      withClient(options, async ({ call }) => {
        const recorded = await call('scenario.record', { story, name: options.name ?? story });
        if (options.json) return printJson(recorded);
        print(`Saved ${plain(recorded.file)}`);
        recorded.notes.forEach(warn);
      }),
    );
}
