import { CommanderError, type Command } from 'commander';
import { bareProgram } from './bare-program.js';
import { addRemoteCommands } from './commands/remote.js';
import { reportError } from './output/report-error.js';
import { EXIT } from './output/terminal.js';

/** The commands that only call a host load none of the others. */
async function programFor([first]: string[]): Promise<Command> {
  const quick = bareProgram();
  addRemoteCommands(quick);
  return quick.commands.some((one) => one.name() === first)
    ? quick
    : (await import('./program.js')).createProgram();
}

/** It reports its own errors: `main.ts` has other copies of their classes, and would not know them. */
export async function parseAndRun(args: string[]): Promise<void> {
  try {
    await (await programFor(args)).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) return reportError(error);
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.wrongCall;
  }
}
