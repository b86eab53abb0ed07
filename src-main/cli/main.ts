import { version } from '../../package.json';
import { codeOf } from '../protocol/errors.js';
import { reportError } from './output/report-error.js';
import { print } from './output/terminal.js';

// A reader such as `head` may close the pipe early, and a terminal may be closed. A command that has modules to
// stop keeps running, and other commands end.
for (const stream of [process.stdout, process.stderr])
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'EIO') throw error;
    if (stream === process.stdout && process.listenerCount('SIGTERM') === 0) process.exit();
  });

async function main(args: string[]): Promise<void> {
  if (args[0] === '--version' || args[0] === '-V') return print(version);
  return (await import('./program.js')).parseAndRun(args);
}

main(process.argv.slice(2)).catch(reportError);
