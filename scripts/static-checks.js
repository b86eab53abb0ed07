// npm run check:static    lints every file, and checks formatting, types and dead code
import { ensureBuilt } from './lib/setup.js';
import { runStaticChecks } from './lib/static-checks.js';

await ensureBuilt();
process.exitCode = await runStaticChecks();
