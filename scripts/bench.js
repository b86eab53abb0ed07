import { join } from 'node:path';
import { runWithDesktop } from './lib/desktop-environment.js';
import { root } from './lib/run.js';
import { ensureBuilt, ensureInstalledIn } from './lib/setup.js';

await ensureBuilt();
await ensureInstalledIn(join(root, 'tests', 'bench', 'peers'), 'the peers to compare against');
process.exitCode = await runWithDesktop(process.execPath, [
  join(root, 'tests', 'bench', 'run.js'),
  ...process.argv.slice(2),
]);
