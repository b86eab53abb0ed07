import { CommanderError, type Command } from 'commander';
import { codeOf, failureOf, StoryscopeError } from '../protocol/errors.js';
import { bareProgram } from './bare-program.js';
import { addRemoteCommands } from './remote.js';
import { EXIT, printJson, UsageError, warn } from './terminal.js';

function report(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.wrongCall;
  const { status, message } = failureOf(error);
  if (process.argv.includes('--json'))
    printJson({ status, message, ...(error instanceof StoryscopeError && error.details) });
  if (error instanceof StoryscopeError)
    warn(error instanceof UsageError ? `error: ${message}` : `${status}: ${message}`);
  else console.error(error);
  if (error instanceof StoryscopeError && status === 'HANDLER_REJECTED' && error.data.stack)
    warn(error.data.stack);
  return error instanceof UsageError ? EXIT.wrongCall : EXIT.failure;
}

// A reader such as `head` may leave early. A host lives on regardless; other commands are done.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
  if (process.listenerCount('SIGTERM') === 0) process.exit();
});

// Past a file size limit, the write must fail with an error instead of ending the process.
process.on('SIGXFSZ', () => undefined);

/** Scripts run the commands that only call a host many times over, so those load none of the others. */
async function programFor([first]: string[]): Promise<Command> {
  const quick = bareProgram();
  addRemoteCommands(quick);
  const isEnough =
    first === '--version' || first === '-V' || quick.commands.some((one) => one.name() === first);
  return isEnough ? quick : (await import('./program.js')).createProgram();
}

const args = process.argv.slice(2);
programFor(args)
  .then((program) => program.parseAsync(args, { from: 'user' }))
  .catch((error: unknown) => (process.exitCode = report(error)));
