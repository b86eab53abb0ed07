// This is built as one small file of its own, which shares no code with the bundle behind `parse.ts`.
import { version } from '../../package.json';
import { codeOf } from '../protocol/errors.js';
import { add, plainAddArguments } from './commands/add.js';
import { reportError } from './output/report-error.js';
import { print } from './output/terminal.js';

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

main(process.argv.slice(2)).catch(reportError);
