// npm run test:platforms [-- arguments for Vitest]: real runs under Wine, on other Nodes and npm, in PowerShell and in Firefox.
import { join } from 'node:path';
import { ensureFromCondaForge } from './lib/conda-forge.js';
import { cache, root, run, tool } from './lib/run.js';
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
const programs = join(cache, 'programs');
await ensureFromCondaForge(join(programs, 'node-22'), 'linux-64', 'nodejs=22.22.3');
await ensureFromCondaForge(join(programs, 'node-24'), 'linux-64', 'nodejs=24.16.0');
await ensureFromCondaForge(join(programs, 'node-26'), 'linux-64', 'nodejs=26.10.0');
await ensureFromCondaForge(join(programs, 'powershell'), 'linux-64', 'powershell=7.6.6');
await ensureFromCondaForge(join(programs, 'windows'), 'win-64', 'nodejs=20.20.0', 'python=3.12.14');
await ensureInstalledIn(join(folder, 'runtimes'), 'the current npm and Puppeteer');
process.exitCode = await run(
  ...tool('vitest/vitest.mjs', 'run', '--config', join(folder, 'vitest.config.ts'), ...process.argv.slice(2)),
);
