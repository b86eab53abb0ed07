// npm test                        everything
// npm test -- node [arguments]    unit and integration tests, with arguments for Vitest
// npm test -- e2e [arguments]     Electron and browser tests, with arguments for Playwright
import { runWithDesktop } from './lib/desktop-environment.js';
import { run, tool } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';
import { ensureSystemPackages } from './lib/system-packages.js';

const [only, ...args] = process.argv.slice(2);
if (only !== undefined && only !== 'node' && only !== 'e2e') {
  console.error('Usage: npm test [-- node|e2e [arguments]]');
  process.exit(2);
}

await ensureBuilt();
await ensureSystemPackages();
const node = only === 'e2e' ? 0 : await run(...tool('vitest/vitest.mjs', 'run', ...args));
const e2e = only === 'node' ? 0 : await runWithDesktop(...tool('@playwright/test/cli.js', 'test', ...args));
process.exitCode = node || e2e;
