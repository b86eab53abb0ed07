import {
  accessSync,
  constants,
  createWriteStream,
  fstatSync,
  lstatSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { fileError, StoryscopeError } from '../../protocol/errors.js';
import type { Call } from '../../protocol/methods/index.js';
import { traceOf } from '../../trace/export-trace.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { plain, print, printJson } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';

/** A file that is there stays as it is until the whole trace has been written. A link, pipe or device is written through. */
export async function saveTrace(call: Call, story: string, file: string): Promise<void> {
  const present = lstatSync(file, { throwIfNoEntry: false });
  if (present && !present.isFile()) return pipeline(traceOf(call, story), createWriteStream(file));
  // Renaming would replace even a read-only file.
  if (present) accessSync(file, constants.W_OK);
  const partial = `${file}.${process.pid}.tmp`;
  try {
    await pipeline(traceOf(call, story), createWriteStream(partial, { mode: present?.mode }));
    renameSync(partial, file);
  } finally {
    rmSync(partial, { force: true });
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
        await saveTrace(call, story, file).catch((error: unknown) => {
          throw error instanceof StoryscopeError
            ? error
            : fileError(`${file} could not be written: ${reasonOf(error)}.`);
        });
        // If the file is standard output, a message would corrupt the trace.
        const written = statSync(file);
        const output = fstatSync(process.stdout.fd);
        if (written.dev === output.dev && written.ino === output.ino) return;
        if (options.json) printJson({ file });
        else print(`Saved ${plain(file)}`);
      }),
    );
}
