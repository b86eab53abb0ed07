// npm run test:platforms [-- arguments for Vitest]: real runs on Windows' Node, on other Nodes and npm, and in Firefox.
import { join } from 'node:path';
import { root, run, tool } from './lib/run.js';
import { ensureBuilt, ensureInstalledIn } from './lib/setup.js';
import { findOnPath, installPackages } from './lib/system-packages.js';

if (process.platform !== 'linux' || process.arch !== 'x64') {
  console.error('These runs need Linux x64. Elsewhere, "npm test" tests the platform that it runs on.');
  process.exit(2);
}

const folder = join(root, 'tests', 'platforms');
await ensureBuilt();
await installPackages([
  ...(findOnPath('wine') ? [] : ['wine', 'wine64']),
  ...(findOnPath('firefox-esr') ? [] : ['firefox-esr']),
]);
// npm refuses a package for another system unless it is forced.
await ensureInstalledIn(join(folder, 'runtimes'), 'other Nodes and npm', '--force', '--no-bin-links');
process.exitCode = await run(
  ...tool('vitest/vitest.mjs', 'run', '--config', join(folder, 'vitest.config.ts'), ...process.argv.slice(2)),
);
