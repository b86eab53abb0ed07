// Commands that take a story out of a running host.
import type { Command } from 'commander';
import { StoryscopeError } from '../protocol/errors.js';
import { plainly } from '../workspace/text-file.js';
import type { CommonOptions } from './options.js';
import { remoteCommand, withClient } from './remote.js';
import { plain, print, printJson, warn } from './terminal.js';
import { saveTrace } from './test-suite.js';

export function addShareCommands(program: Command): void {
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

  remoteCommand(
    program,
    'export',
    'Write a story of the running host to a trace file. "storyscope FILE" opens one.',
  )
    .argument('<story>')
    .argument('<file>', 'such as bug.trace.jsonl')
    .action((story: string, file: string, options: CommonOptions) =>
      withClient(options, async ({ call }) => {
        await call('story.get', { story });
        await saveTrace(call, story, file).catch((error: unknown) => {
          throw error instanceof StoryscopeError
            ? error
            : new StoryscopeError('FILE_ERROR', `${file} could not be written: ${plainly(error)}.`);
        });
        if (options.json) printJson({ file });
        else print(`Saved ${plain(file)}`);
      }),
    );
}
