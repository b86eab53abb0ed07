import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runWithDesktop } from './lib/desktop-environment.js';
import { mustRun, npm, root } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

await ensureBuilt();
const peers = join(root, 'tests', 'bench', 'peers');
if (!existsSync(join(peers, 'node_modules'))) {
  console.error('Installing the peers to compare against…');
  await mustRun(...npm('ci', '--ignore-scripts', '--loglevel=error'), {
    cwd: peers,
    stdio: ['ignore', 2, 2],
  });
}
process.exitCode = await runWithDesktop(process.execPath, [
  join(root, 'tests', 'bench', 'run.js'),
  ...process.argv.slice(2),
]);
