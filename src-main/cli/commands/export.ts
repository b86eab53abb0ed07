import { fstatSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { fileError, StoryscopeError } from '../../protocol/errors.js';
import type { Call } from '../../protocol/methods/index.js';
import { writePieces } from '../../disk/write-file.js';
import { traceOf } from '../../trace/export-trace.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { EXIT, plain, print, printJson, STOP_SIGNALS, warn } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';

async function saveTrace(call: Call, story: string, file: string): Promise<void> {
  try {
    await writePieces(file, traceOf(call, story, warn), { allowStream: true });
  } catch (error) {
    throw error instanceof StoryscopeError
      ? error
      : fileError(`${file} could not be written: ${reasonOf(error)}.`);
  }
}

export function addExportCommand(program: Command): void {
  workspaceCommand(
    program,
    'export',
    'Write a story of the running host to a trace file. "storyscope FILE" opens one.',
  )
    .argument('<story>')
    .argument('<file>', 'such as bug.trace.jsonl')
    .action((story: string, file: string, options: CommonOptions) =>
      withClient(options, async ({ call }) => {
        await call('story.get', { story });
        // An exit removes the unfinished file, and death by a signal would not.
        for (const signal of STOP_SIGNALS) process.once(signal, () => process.exit(EXIT.failure));
        await saveTrace(call, story, file);
        // If the file is standard output, a message would corrupt the trace.
        const written = statSync(file);
        const output = fstatSync(process.stdout.fd);
        if (written.dev === output.dev && written.ino === output.ino) return;
        if (options.json) printJson({ file });
        else print(`Saved ${plain(file)}`);
      }),
    );
}
