import { version } from '../../package.json';
import { codeOf, failureOf, StoryscopeError } from '../protocol/errors.js';
import { add, plainAddArguments } from './add.js';
import { EXIT, print, printJson, UsageError, warn } from './terminal.js';

function report(error: unknown): number {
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

/** Scripts run `add` many times over, and loading the parser of all commands would take as long as the rest of it. */
async function main(args: string[]): Promise<void> {
  const [first, ...rest] = args;
  if (first === '--version' || first === '-V') return print(version);
  const added = first === 'add' && plainAddArguments(rest);
  return added ? add(...added) : (await import('./parse.js')).parseAndRun(args);
}

main(process.argv.slice(2)).catch((error: unknown) => (process.exitCode = report(error)));
