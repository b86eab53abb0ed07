import { failureOf, StoryscopeError } from '../../protocol/errors.js';
import { EXIT, printJson, UsageError, warn } from './terminal.js';

/** Says what ended a command, and sets the exit code. */
export function reportError(error: unknown): void {
  const { status, message } = failureOf(error);
  if (process.argv.includes('--json'))
    printJson({ status, message, ...(error instanceof StoryscopeError && error.details) });
  if (error instanceof StoryscopeError)
    warn(error instanceof UsageError ? `error: ${message}` : `${status}: ${message}`);
  else console.error(error);
  if (error instanceof StoryscopeError && status === 'HANDLER_REJECTED' && error.data.stack)
    warn(error.data.stack);
  process.exitCode = error instanceof UsageError ? EXIT.wrongCall : EXIT.failure;
}
