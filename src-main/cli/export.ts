import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { StoryscopeError } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import { traceOf } from '../scenario/traces/export-trace.js';
import { plainly } from '../workspace/paths.js';
import { withClient } from './find-host.js';
import type { CommonOptions } from './options.js';
import { remoteCommand } from './remote.js';
import { plain, print, printJson } from './terminal.js';

export async function saveTrace(call: Call, story: string, file: string): Promise<void> {
  await pipeline(traceOf(call, story), createWriteStream(file));
}

export function addExportCommand(program: Command): void {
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
