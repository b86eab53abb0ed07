import { basename } from 'node:path';
import { launchFailed } from '../protocol/errors.js';
import type { LaunchCommand } from './command.js';

const PACKAGE_RUNNERS = ['npx', 'pnpm', 'pnpx', 'yarn'];
const TSX_PACKAGE = /^tsx(?:@.+)?$/;
const TSX_SCRIPT = /[\\/](?:\.bin[\\/]tsx|tsx[\\/]dist[\\/]cli\.[cm]?js)$/;

/** The index in `args` at which to insert Node's flags. tsx passes the flags after its name on to Node. */
function placeForFlags({ program, args }: LaunchCommand): number | undefined {
  const name = basename(program)
    .toLowerCase()
    .replace(/\.(?:exe|cmd)$/, '');
  const afterTsx = (place: number): number => (args[place] === 'watch' ? place + 1 : place);
  if (name === 'tsx') return afterTsx(0);
  if (program === process.execPath || name === 'node' || name === 'nodejs')
    return TSX_SCRIPT.test(args[0] ?? '') ? afterTsx(1) : 0;
  const tsx = args.findIndex(
    (word, index) => TSX_PACKAGE.test(word) && !['-p', '--package'].includes(args[index - 1] ?? ''),
  );
  return PACKAGE_RUNNERS.includes(name) && tsx >= 0 ? afterTsx(tsx + 1) : undefined;
}

/** The same command, with the module's own process paused under Node's inspector on a loopback port. */
export function underInspector(command: LaunchCommand, port: number): LaunchCommand {
  const place = placeForFlags(command);
  if (place === undefined) {
    throw launchFailed(
      'A debug launch is for Node modules. Start this one in its own debugger instead, and it attaches.',
    );
  }
  const paused = `--inspect-brk=127.0.0.1:${port}`;
  return { ...command, args: [...command.args.slice(0, place), paused, ...command.args.slice(place)] };
}
