import { join } from 'node:path';
import { endWithNpm, root, run } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

endWithNpm();
await ensureBuilt();
// npm runs scripts in the package's folder; a path given to `npm start` is meant from the user's own.
process.exitCode = await run(
  process.execPath,
  [join(root, 'out', 'main', 'cli.cjs'), ...process.argv.slice(2)],
  { cwd: process.env.INIT_CWD },
);
